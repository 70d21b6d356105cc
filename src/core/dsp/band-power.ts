/** The time course of power in a band, in frames of a few samples. */
import { signalsKernel } from '../kernels/signals.ts';
import { copyOfSamples, newSamples } from '../release.ts';
import { type Band, butterworth } from './filter-design.ts';
import { filteredCopies } from './filtfilt.ts';
import type { SampleRange } from './runs.ts';

/** Zero-phase Butterworth copies of the signals. */
export function inBand(
  signals: readonly Float32Array[],
  order: number,
  band: Band,
  rateHz: number,
): Float32Array[] {
  return filteredCopies(butterworth(order, band, rateHz), signals);
}

function byFrame(
  measure: 'binPowers' | 'binHeights',
  signal: Float32Array,
  frameSamples: number,
): Float32Array {
  const count = Math.floor(signal.length / frameSamples);
  const kernel = signalsKernel();
  const { input, values } = kernel.scratch({
    input: [Float32Array, signal.length + 3 * frameSamples],
    values: [Float32Array, count],
  });
  input.set(signal);
  kernel.call[measure](input.byteOffset, count, frameSamples, values.byteOffset);
  return copyOfSamples(values);
}

/** The mean square of each whole frame. */
export function framePower(signal: Float32Array, frameSamples: number): Float32Array {
  return byFrame('binPowers', signal, frameSamples);
}

/** The height from peak to peak of each whole frame of four samples or more. */
export function frameHeights(signal: Float32Array, frameSamples: number): Float32Array {
  return byFrame('binHeights', signal, frameSamples);
}

/** The mean over the part of a run that lies inside the array; NaN when none does. */
export function meanOver(values: Float32Array, start: number, end: number): number {
  const from = Math.max(0, start);
  const to = Math.min(values.length, end);
  let total = 0;
  for (let i = from; i < to; i++) total += values[i];
  return to > from ? total / (to - from) : NaN;
}

/** The mean of each value and `reach` neighbours on each side. The values must be finite. */
export function movingMean(values: Float32Array, reach: number): Float32Array {
  const { length } = values;
  const means = newSamples(length);
  let total = 0;
  for (let i = 0; i < Math.min(reach, length); i++) total += values[i];
  for (let i = 0; i < length; i++) {
    const first = i - reach;
    const last = i + reach;
    total += (last < length ? values[last] : 0) - (first > 0 ? values[first - 1] : 0);
    means[i] = total / (Math.min(last, length - 1) - Math.max(first, 0) + 1);
  }
  return means;
}

/** The samples that a run of frames covers. */
export function samplesOf(
  signal: Float32Array,
  { start, end }: SampleRange,
  frameSamples: number,
): Float32Array {
  return signal.subarray(start * frameSamples, end * frameSamples);
}

/** The frequency of a narrow-band signal, from how well each sample predicts the mean of its neighbours. */
export function rhythmHz(signal: Float32Array, rateHz: number): number {
  let products = 0;
  let squares = 0;
  for (let i = 1; i < signal.length - 1; i++) {
    products += (signal[i] * (signal[i - 1] + signal[i + 1])) / 2;
    squares += signal[i] * signal[i];
  }
  return (Math.acos(Math.max(-1, Math.min(1, products / squares))) * rateHz) / (2 * Math.PI);
}

export function peakToPeak(signal: Float32Array): number {
  let least = Infinity;
  let most = -Infinity;
  for (let i = 0; i < signal.length; i++) {
    least = Math.min(least, signal[i]);
    most = Math.max(most, signal[i]);
  }
  return most - least;
}
