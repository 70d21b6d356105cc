/**
 * Printed by `node test/bench/fit-patterns.ts`. Fitted on the Siena Scalp EEG Database (Detti et al. 2020, CC BY),
 * clips voted on by experts (Jing et al. 2023, ODC-By), CHB-MIT (Shoeb 2009, ODC-By), and people without seizures
 * (van Hees et al. 2018, CC BY; Zyma et al. 2019 and Schalk et al. 2004, ODC-By).
 */
import type { PatternModels } from './evidence.ts';

export const PATTERN_MODELS: PatternModels = {
  seizure: {
    intercept: -7.85,
    weights: { rise: 3.81, slowness: -5.55, unsteadiness: -1.21, power: 0.71, focus: 10.29, eyes: -4.86 },
  },
  discharges: {
    intercept: -30.79,
    weights: {
      likeness: 3.45,
      contrast: 0.14,
      regularity: 5.44,
      length: 2.9,
      height: 1.3,
      extent: 15.15,
      slowShare: 7.66,
      roughness: -12.98,
      unevenness: -3.15,
    },
  },
  delta: {
    intercept: -18.07,
    weights: {
      rhythmicity: 10.77,
      regularity: 3.2,
      length: 1.05,
      extent: 8.3,
      slowShare: 6.81,
      roughness: -15,
      unevenness: -1.44,
    },
  },
};
