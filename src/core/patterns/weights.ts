/**
 * Printed by `node test/bench/fit-patterns.ts`. Fitted on the Siena Scalp EEG Database (Detti et al. 2020, CC BY),
 * clips voted on by experts (Jing et al. 2023, ODC-By), CHB-MIT (Shoeb 2009, ODC-By), and people without seizures
 * (van Hees et al. 2018, CC BY; Zyma et al. 2019 and Schalk et al. 2004, ODC-By).
 */
import type { PatternModels } from './evidence.ts';

export const PATTERN_MODELS: PatternModels = {"seizure":{"intercept":-4.44,"weights":{"rise":4.74,"slowness":-5.89,"unsteadiness":-2.62,"power":0.48,"eyes":-8.77}},"discharges":{"intercept":-27.52,"weights":{"likeness":2.38,"contrast":0.15,"regularity":4.97,"length":2.67,"height":1.08,"extent":10.75,"slowShare":8.85,"roughness":-10.52,"unevenness":-2.76}},"delta":{"intercept":-15.05,"weights":{"rhythmicity":8.63,"length":0.87,"extent":8.21,"frontal":-0.09,"slowShare":9.43,"roughness":-17.81,"unevenness":-1.68}}};
