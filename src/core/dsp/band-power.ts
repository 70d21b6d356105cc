/** The time course of power in a band, in frames of a few samples. */
import { type Band, butterworth } from './filter-design.ts';
import { filtfilt } from './filtfilt.ts';
import type { SampleRange } from './runs.ts';

/** Zero-phase Butterworth copies of the signals. */
export function inBand(
  signals: readonly Float32Array[],
  order: number,
  band: Band,
  rateHz: number,
): Float32Array[] {
  const copies = signals.map((signal) => signal.slice());
  filtfilt(butterworth(order, band, rateHz), copies);
  return copies;
}

/** The mean square of each whole frame. */
export function framePower(signal: Float32Array, frameSamples: number): Float32Array {
  const power = new Float32Array(Math.floor(signal.length / frameSamples));
  for (let frame = 0, i = 0; frame < power.length; frame++) {
    let total = 0;
    for (const end = i + frameSamples; i < end; i++) total += signal[i] * signal[i];
    power[frame] = total / frameSamples;
  }
  return power;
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
  const means = new Float32Array(values.length);
  for (let i = -reach, total = 0, count = 0; i < values.length; i++) {
    if (i + reach < values.length) {
      total += values[i + reach];
      count++;
    }
    if (i > reach) {
      total -= values[i - reach - 1];
      count--;
    }
    if (i >= 0) means[i] = total / count;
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
