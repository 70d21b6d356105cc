import { selectQuantile } from './select.ts';

export type Numbers = ArrayLike<number>;

/** Scales a median absolute deviation to the standard deviation of normal data. */
export const MAD_TO_SD = 1.482602218505602;

// A loop that has met more than four kinds of array runs several times slower, so samples have loops of their own.

function sumOfSamples(samples: Float32Array): number {
  let total = 0;
  for (let i = 0; i < samples.length; i++) total += samples[i];
  return total;
}

function dotOfSamples(a: Float32Array, b: Float32Array): number {
  // Two sums at once, since each addition waits for the last.
  const { length } = a;
  let even = length & 1 ? a[length - 1] * b[length - 1] : 0;
  let odd = 0;
  for (let i = 1; i < length; i += 2) {
    even += a[i - 1] * b[i - 1];
    odd += a[i] * b[i];
  }
  return even + odd;
}

export function sum(values: Numbers): number {
  if (values instanceof Float32Array) return sumOfSamples(values);
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function mean(values: Numbers): number {
  return sum(values) / values.length;
}

/** Divides by n − `lostDegrees`: pass 1 for the sample variance. */
export function variance(values: Numbers, lostDegrees = 0): number {
  const centre = mean(values);
  let squares = 0;
  for (let i = 0; i < values.length; i++) squares += (values[i] - centre) ** 2;
  return squares / (values.length - lostDegrees);
}

export function standardDeviation(values: Numbers, lostDegrees = 0): number {
  return Math.sqrt(variance(values, lostDegrees));
}

/** Linear interpolation between order statistics, as NumPy's default; `share` runs from 0 to 1. */
export function quantileOfSorted(sorted: Numbers, share: number): number {
  if (sorted.length === 0) return NaN;
  const place = share * (sorted.length - 1);
  const below = Math.floor(place);
  return place === below
    ? sorted[below]
    : sorted[below] + (place - below) * (sorted[below + 1] - sorted[below]);
}

export function quantile(values: Numbers, share: number): number {
  const copy = new Float64Array(values);
  // Selection is quicker than sorting, but has no place for a NaN.
  const maySelect = copy.length > 0 && share >= 0 && share <= 1 && !copy.includes(NaN);
  return maySelect ? selectQuantile(copy, share) : quantileOfSorted(copy.sort(), share);
}

export function median(values: Numbers): number {
  return quantile(values, 0.5);
}

/** Unscaled: multiply by `MAD_TO_SD` for a robust standard deviation. */
export function medianAbsoluteDeviation(values: Numbers): number {
  const centre = median(values);
  const distances = new Float64Array(values);
  for (let i = 0; i < distances.length; i++) distances[i] = Math.abs(distances[i] - centre);
  return median(distances);
}

export function dot(a: Numbers, b: Numbers): number {
  if (a instanceof Float32Array && b instanceof Float32Array) return dotOfSamples(a, b);
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** Scaled to a length of 1. Zeros stay zeros. */
export function unit(vector: Float32Array): Float32Array {
  const length = Math.sqrt(dot(vector, vector)) || 1;
  const scaled = new Float32Array(vector.length);
  for (let i = 0; i < scaled.length; i++) scaled[i] = vector[i] / length;
  return scaled;
}

/** Pearson's r; NaN when either side is constant. */
export function correlation(a: Numbers, b: Numbers): number {
  const meanA = mean(a);
  const meanB = mean(b);
  let product = 0;
  for (let i = 0; i < a.length; i++) product += (a[i] - meanA) * (b[i] - meanB);
  return product / a.length / Math.sqrt(variance(a) * variance(b));
}

/** The index of the first largest value. */
export function argMax(values: Numbers): number {
  let best = 0;
  for (let i = 1; i < values.length; i++) if (values[i] > values[best]) best = i;
  return best;
}

export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(high, value));
}
