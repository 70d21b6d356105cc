/**
 * Printed by `node test/bench/fit-patterns.ts`. Fitted on the Siena Scalp EEG Database (Detti et al. 2020, CC BY),
 * clips voted on by experts (Jing et al. 2023, ODC-By), CHB-MIT (Shoeb 2009, ODC-By), and people without seizures
 * (van Hees et al. 2018, CC BY; Zyma et al. 2019 and Schalk et al. 2004, ODC-By).
 */
import type { PatternModels } from './evidence.ts';

export const PATTERN_MODELS: PatternModels = {
  seizure: { intercept: -3.85, weights: { rise: 4.56, slowness: -6.46, unsteadiness: -3.14, power: 0.42 } },
  discharges: {
    intercept: -26.64,
    weights: {
      likeness: 1.41,
      regularity: 5.12,
      length: 2.78,
      height: 1.19,
      extent: 9.74,
      slowShare: 8.4,
      roughness: -10.71,
      unevenness: -3.08,
    },
  },
  delta: {
    intercept: -19.09,
    weights: { rhythmicity: 7.03, length: 1.41, extent: 4.39, slowShare: 11.08, unevenness: -0.68 },
  },
};
