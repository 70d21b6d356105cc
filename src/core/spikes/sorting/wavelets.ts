/** The features of Pedreira et al. (2014): Haar coefficients, of which those with several modes are kept. */
import { mean, standardDeviation } from '../../stats/descriptive.ts';
import { normalTail } from '../../stats/distributions.ts';

const LEVELS = 4;
const COEFFICIENTS_PER_CHANNEL = 8;
/** Values further out than this are artefacts, which would pass for a second mode. */
const OUTLIER_SD = 3;

/** The approximation, then the details from coarse to fine. An odd length repeats its last value. */
export function haar(signal: ArrayLike<number>): number[] {
  let smooth = Array.from(signal);
  let details: number[] = [];
  for (let level = 0; level < LEVELS; level++) {
    details = combinedPairs(smooth, -1).concat(details);
    smooth = combinedPairs(smooth, 1);
  }
  return smooth.concat(details);
}

function combinedPairs(values: readonly number[], sign: number): number[] {
  const combined: number[] = [];
  for (let i = 0; i < values.length; i += 2)
    combined.push((values[i] + sign * values[Math.min(i + 1, values.length - 1)]) * Math.SQRT1_2);
  return combined;
}

/** The largest gap between the values' distribution and the normal one of the same mean and variance. */
export function lillieforsDistance(values: Float64Array): number {
  const [centre, spread] = [mean(values), standardDeviation(values, 1)];
  if (!(spread > 0)) return 0;
  return values.toSorted().reduce((largest, value, rank) => {
    const expected = normalTail((centre - value) / spread);
    return Math.max(largest, (rank + 1) / values.length - expected, expected - rank / values.length);
  }, 0);
}

function joined(rows: readonly Float32Array[]): Float32Array {
  const all = new Float32Array(rows.length * rows[0].length);
  rows.forEach((row, index) => all.set(row, index * row.length));
  return all;
}

/** Each event's channels joined end to end, as the coefficients that are least normal across events. */
export function waveletFeatures(epochs: readonly Float32Array[][]): Float32Array[] {
  const coefficients = epochs.map((rows) => haar(joined(rows)));
  const distances = coefficients[0].map((_, column) => {
    const values = new Float64Array(coefficients.map((event) => event[column]));
    const [centre, spread] = [mean(values), standardDeviation(values, 1)];
    return lillieforsDistance(values.filter((value) => Math.abs(value - centre) < OUTLIER_SD * spread));
  });
  const kept = [...distances.keys()]
    .sort((a, b) => distances[b] - distances[a])
    .slice(0, COEFFICIENTS_PER_CHANNEL * epochs[0].length);
  return coefficients.map((event) => Float32Array.from(kept, (column) => event[column]));
}
