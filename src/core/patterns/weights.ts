/**
 * Printed by `node test/bench/fit-patterns.ts`. Fitted on the Siena Scalp EEG Database (Detti et al. 2020, CC BY),
 * clips voted on by experts (Jing et al. 2023, ODC-By), CHB-MIT (Shoeb 2009, ODC-By), and people without seizures
 * (van Hees et al. 2018, CC BY; Zyma et al. 2019 and Schalk et al. 2004, ODC-By).
 */
import type { PatternModels } from './evidence.ts';

export const PATTERN_MODELS: PatternModels = {
  seizure: {
    intercept: -3.57,
    weights: { rise: 3.96, slowness: -4.44, unsteadiness: -3.83, power: 0.96, eyes: -8.49 },
  },
  discharges: {
    intercept: -30.01,
    weights: {
      likeness: 3.99,
      contrast: 0.05,
      regularity: 4.99,
      length: 2.89,
      height: 1.23,
      extent: 14.48,
      slowShare: 7.53,
      roughness: -12.12,
      unevenness: -3.22,
    },
  },
  delta: {
    intercept: -18.61,
    weights: {
      rhythmicity: 10.33,
      regularity: 2.39,
      length: 0.86,
      extent: 8.91,
      slowShare: 9.11,
      roughness: -17.6,
      unevenness: -1.27,
    },
  },
};
