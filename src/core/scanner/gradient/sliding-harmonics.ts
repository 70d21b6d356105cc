/** Sliding averages over volumes, one harmonic at a time, each as long as that harmonic's changes allow. */
import { clamp } from '../../stats/descriptive.ts';
import type { Rows } from '../epochs.ts';

/** The volumes [first, end) between two head movements. No average reaches across one. */
export type Stretch = readonly [first: number, end: number];

/** For each volume: its neighbours [first, end), and one over their weight without its own. */
interface Windows {
  firsts: Int32Array;
  ends: Int32Array;
  scales: Float64Array;
}

/** Standard errors by which neighbours must predict a volume before they are believed. */
const LEAST_EVIDENCE = 2.5;

/** `columns` are those of the harmonics' real parts. The lengths are tried in turn, on what the last one left. */
export function subtractSlidingMeans(
  spectra: Rows,
  columns: readonly number[],
  weights: Float64Array,
  stretches: readonly Stretch[],
  lengths: readonly number[],
): void {
  const count = spectra.length;
  const windows = lengths.map((length) => windowsOf(weights, stretches, length));
  const [values, means] = [0, 0].map(() => new Float64Array(2 * count));
  const totals = new Float64Array(2 * count + 2);
  for (const column of columns) {
    for (let v = 0; v < count; v++) {
      values[2 * v] = spectra[v][column];
      values[2 * v + 1] = spectra[v][column + 1];
    }
    for (const each of windows) {
      const share = predictiveShare(values, weights, each, totals, means);
      if (share > 0) for (let i = 0; i < values.length; i++) values[i] -= share * means[i];
    }
    for (let v = 0; v < count; v++) {
      spectra[v][column] = values[2 * v];
      spectra[v][column + 1] = values[2 * v + 1];
    }
  }
}

function windowsOf(weights: Float64Array, stretches: readonly Stretch[], length: number): Windows {
  const [firsts, ends] = [0, 0].map(() => new Int32Array(weights.length));
  const scales = new Float64Array(weights.length);
  for (const [first, end] of stretches) {
    for (let v = first; v < end; v++) {
      firsts[v] = clamp(v - (length >> 1), first, Math.max(first, end - length));
      ends[v] = Math.min(end, firsts[v] + length);
      let others = 1e-6 - weights[v];
      for (let other = firsts[v]; other < ends[v]; other++) others += weights[other];
      scales[v] = 1 / others;
    }
  }
  return { firsts, ends, scales };
}

/** Fills in each volume's mean of its neighbours, and gives the share of that which helps to predict it. */
function predictiveShare(
  values: Float64Array,
  weights: Float64Array,
  { firsts, ends, scales }: Windows,
  totals: Float64Array,
  means: Float64Array,
): number {
  for (let i = 0; i < values.length; i++) totals[i + 2] = totals[i] + weights[i >> 1] * values[i];
  let cross = 0;
  let own = 0;
  let theirs = 0;
  for (let v = 0; v < weights.length; v++) {
    const weight = weights[v];
    const re = values[2 * v];
    const im = values[2 * v + 1];
    const meanRe = (totals[2 * ends[v]] - totals[2 * firsts[v]] - weight * re) * scales[v];
    const meanIm = (totals[2 * ends[v] + 1] - totals[2 * firsts[v] + 1] - weight * im) * scales[v];
    means[2 * v] = meanRe;
    means[2 * v + 1] = meanIm;
    cross += weight * (re * meanRe + im * meanIm);
    own += weight * (re * re + im * im);
    theirs += weight * (meanRe * meanRe + meanIm * meanIm);
  }
  return cross > LEAST_EVIDENCE * Math.sqrt((own * theirs) / weights.length)
    ? Math.min(1, cross / theirs)
    : 0;
}
