import { MAD_TO_SD, median, medianAbsoluteDeviation } from '../../stats/descriptive.ts';
import type { RowMatrix } from './row-matrix.ts';

/** A change smaller than this share of the EEG's own power is left to the sliding averages. */
const SMALLEST_CHANGE = 0.3;
const CHANGE_DEVIATIONS = 8;
const FEWEST_BETWEEN = 4;

/**
 * The volumes with which the artefact takes a new and lasting shape. `precision` weights each column by the
 * inverse of the EEG's variance there.
 */
export function shapeChanges(rows: RowMatrix, precision: Float32Array): number[] {
  const { count, size } = rows;
  // The product of each volume with itself, the next, and the third after it.
  const [own, next, third] = [0, 1, 3].map((lag) =>
    rows.part(0, Math.max(0, count - lag)).products(rows.part(lag), precision),
  );
  const distanceToNext = (v: number): number => own[v] + own[v + 1] - 2 * next[v];
  // (v + 1 less v − 1) times (v + 2 less v − 2) share no epoch: EEG and passing artefacts cancel, a step does not.
  const steps = own.map((_, v) =>
    v >= 2 && v < count - 2 ? (next[v + 1] - third[v - 2] - third[v - 1] + next[v - 2]) / (size + 2) : 0,
  );
  const limit =
    median(steps) + Math.max(SMALLEST_CHANGE, CHANGE_DEVIATIONS * MAD_TO_SD * medianAbsoluteDeviation(steps));
  const changes: number[] = [];
  const candidates = [...steps.keys()].filter((v) => steps[v] > limit).sort((a, b) => steps[b] - steps[a]);
  for (const v of candidates) {
    const first = distanceToNext(v - 1) > distanceToNext(v) ? v : v + 1;
    const bounds = [0, ...changes, count];
    if (bounds.every((other) => Math.abs(other - first) >= FEWEST_BETWEEN)) changes.push(first);
  }
  return changes.sort((a, b) => a - b);
}
