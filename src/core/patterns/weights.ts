/**
 * Printed by `node test/bench/fit-patterns.ts`. Fitted on the Siena Scalp EEG Database (Detti et al. 2020, CC BY),
 * clips voted on by experts (Jing et al. 2023, ODC-By), CHB-MIT (Shoeb 2009, ODC-By), and people without seizures
 * (van Hees et al. 2018, CC BY; Zyma et al. 2019 and Schalk et al. 2004, ODC-By).
 */
import type { PatternModels } from './evidence.ts';

export const PATTERN_MODELS: PatternModels = {
  seizure: {
    intercept: -3.72,
    weights: { rise: 3.99, slowness: -4.47, unsteadiness: -3.63, power: 0.98, eyes: -8.71 },
  },
  discharges: {
    intercept: -28.05,
    weights: {
      likeness: 4.66,
      regularity: 5.51,
      length: 2.58,
      height: 0.91,
      extent: 11.81,
      slowShare: 7.92,
      roughness: -9.7,
      unevenness: -2.7,
    },
  },
  delta: {
    intercept: -22.81,
    weights: {
      rhythmicity: 11.26,
      length: 2.38,
      extent: 9.21,
      slowShare: 10.51,
      roughness: -14.64,
      unevenness: -1.26,
    },
  },
};
