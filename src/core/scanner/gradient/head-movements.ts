import { MAD_TO_SD, median, medianAbsoluteDeviation } from '../../stats/descriptive.ts';
import type { Rows } from '../epochs.ts';

/** A change smaller than this share of the EEG's own power is left to the sliding averages. */
const SMALLEST_CHANGE = 0.3;
const CHANGE_DEVIATIONS = 8;
const FEWEST_BETWEEN = 4;

/**
 * The volumes with which the artefact takes a new and lasting shape. `precision` weights each column by the
 * inverse of the EEG's variance there.
 */
export function shapeChanges(rows: Rows, precision: Float32Array): number[] {
  const product = (a: number, b: number, c: number, d: number): number => {
    const [p, q, r, s] = [rows[a], rows[b], rows[c], rows[d]];
    let total = 0;
    for (let i = 0; i < p.length; i++) total += precision[i] * (p[i] - q[i]) * (r[i] - s[i]);
    return total / p.length;
  };
  // Two differences across a volume that share no epoch: EEG and passing artefacts cancel, a step does not.
  const steps = rows.map((_, v) => (v >= 2 && v < rows.length - 2 ? product(v + 1, v - 1, v + 2, v - 2) : 0));
  const limit =
    median(steps) + Math.max(SMALLEST_CHANGE, CHANGE_DEVIATIONS * MAD_TO_SD * medianAbsoluteDeviation(steps));
  const changes: number[] = [];
  const candidates = [...steps.keys()].filter((v) => steps[v] > limit).sort((a, b) => steps[b] - steps[a]);
  for (const v of candidates) {
    const first = product(v, v - 1, v, v - 1) > product(v, v + 1, v, v + 1) ? v : v + 1;
    const bounds = [0, ...changes, rows.length];
    if (bounds.every((other) => Math.abs(other - first) >= FEWEST_BETWEEN)) changes.push(first);
  }
  return changes.sort((a, b) => a - b);
}
