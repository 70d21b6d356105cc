/** Averaging over repeats of an artefact. A row is one repeat; rows may differ in length. */
import { clamp, median, sum } from '../stats/descriptive.ts';

export type Rows = readonly Float32Array[];

/** An epoch up to this many times as noisy as the median one counts in full. */
const TOLERATED_NOISE = 1.5;
/** Of all the rows' weight. */
const LEAST_COVER = 0.2;

/** In one buffer, since thousands of small ones cost more than the work done in them. */
function emptyRows(count: number, length: number): Float32Array[] {
  const all = new Float32Array(count * length);
  return Array.from({ length: count }, (_, row) => all.subarray(row * length, (row + 1) * length));
}

export function addScaled(target: Float32Array, source: Float32Array, weight: number): void {
  const count = Math.min(target.length, source.length);
  for (let i = 0; i < count; i++) target[i] += weight * source[i];
}

/** Over the part that both have. */
export function overlapDot(a: Float32Array, b: Float32Array): number {
  const count = Math.min(a.length, b.length);
  let total = 0;
  for (let i = 0; i < count; i++) total += a[i] * b[i];
  return total;
}

/** From each epoch's noise power. Movement, blinks and discharges all but drop out of an average. */
export function quietWeights(powers: readonly number[]): number[] {
  const limit = TOLERATED_NOISE * median(powers);
  return powers.map((power) => (power > limit ? (limit / power) ** 2 : 1));
}

function longestRow(rows: Rows): number {
  return rows.reduce((most, row) => Math.max(most, row.length), 0);
}

/** The waveform that best fits the rows when scaled by each one's score; without scores, their mean. */
export function regress(rows: Rows, weights: readonly number[], scores?: ArrayLike<number>): Float32Array {
  const length = longestRow(rows);
  const totals = new Float32Array(length);
  const weightEndingAt = new Float64Array(length + 1);
  rows.forEach((row, index) => {
    const score = scores ? scores[index] : 1;
    addScaled(totals, row, weights[index] * score);
    weightEndingAt[row.length] += weights[index] * score * score;
  });
  return divideByCover(totals, weightEndingAt, totals);
}

export function meanRow(rows: Rows): Float32Array {
  return regress(
    rows,
    rows.map(() => 1),
  );
}

/** Lags that only a few long rows reach are drawn towards zero, since their mean is mostly EEG. */
function divideByCover(
  totals: Float32Array,
  weightEndingAt: Float64Array,
  result: Float32Array,
): Float32Array {
  const least = LEAST_COVER * sum(weightEndingAt) + 1e-9;
  for (let lag = totals.length - 1, cover = 0; lag >= 0; lag--) {
    cover += weightEndingAt[lag + 1];
    result[lag] = totals[lag] / Math.max(cover, least);
  }
  return result;
}

/**
 * For each row, the mean of about `count` rows around it. The row itself is left out, so that a discharge
 * is never part of what is subtracted from it.
 */
export function neighbourMeans(rows: Rows, weights: readonly number[], count: number): Float32Array[] {
  const length = longestRow(rows);
  const totals = new Float32Array(length);
  const weightEndingAt = new Float64Array(length + 1);
  const include = (index: number, sign: number): void => {
    addScaled(totals, rows[index], sign * weights[index]);
    weightEndingAt[rows[index].length] += sign * weights[index];
  };
  const means = emptyRows(rows.length, length);
  let [first, end] = [0, 0];
  return rows.map((row, index) => {
    const from = clamp(index - (count >> 1), 0, Math.max(0, rows.length - count));
    while (end < Math.min(rows.length, from + count)) include(end++, 1);
    while (first < from) include(first++, -1);
    include(index, -1);
    const mean = divideByCover(totals, weightEndingAt, means[index]);
    include(index, 1);
    return mean.subarray(0, row.length);
  });
}

/** The share of an estimate to believe, given the power that noise alone would have put in it. */
export function believedShare(power: number, noisePower: number): number {
  return power > noisePower ? 1 - noisePower / power : 0;
}
