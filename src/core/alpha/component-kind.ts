/** Tells eye and heart components from the rest. Each must look right both over the head and in time. */
import { Matrix, solve } from 'ml-matrix';
import { bandPower, welch } from '../dsp/spectrum.ts';
import { electrodePosition } from '../eeg/electrodes.ts';
import { correlation, dot, mean } from '../stats/descriptive.ts';
import { ALPHA_BANDS } from './features.ts';
import { RATE_HZ } from './signals.ts';

export type ComponentKind = 'eye' | 'heart' | 'other';

/** The rough fields of a blink, a sideways glance, and one eye moving more than the other. */
const EYE_FIELDS: readonly Record<string, number>[] = [
  { Fp1: 1, Fp2: 1 },
  { F7: 1, F8: 1, F3: 0.8, F4: 0.8, Fz: 0.8, C3: 0.25, C4: 0.25, Cz: 0.25, T7: 0.25, T8: 0.25 },
  { F7: 1, F8: -1, F3: 0.3, F4: -0.3, T7: 0.4, T8: -0.4, C3: 0.15, C4: -0.15 },
  { Fp1: 1, Fp2: -1 },
];
const NEAR_THE_EYES = ['Fp1', 'Fp2', 'F7', 'F8'];
const LEAST_EYE_FIT = 0.85;
const SLOW_BELOW_HZ = 5;
const LEAST_SLOW_SHARE = 0.55;

/** Alpha also slopes evenly over the head, and an ECG lead on a scalp reference picks it up. A QRS complex has about 0.3. */
const MOST_ALPHA_SHARE = 0.5;
const LEAST_ECG_CORRELATION = 0.4;
/** The heart is far away, so its field is an even slope across the head. That of periodic discharges is not. */
const LEAST_SLOPE_FIT = 0.8;
const BEAT_INTERVAL_SECONDS = { shortest: 0.45, longest: 1.5 };
const LEAST_PERIODICITY = 0.25;
/** A QRS complex is brief; a rhythm's envelope is not. */
const LEAST_KURTOSIS = 6;

export function componentKind(
  electrodes: readonly string[],
  field: readonly number[],
  course: Float32Array,
  ecg: Float32Array | undefined,
): ComponentKind {
  const spectrum = welch(course, RATE_HZ, 2);
  const shareIn = (lowHz: number, highHz: number): number =>
    bandPower(spectrum, lowHz, highHz) / bandPower(spectrum, 0, RATE_HZ);
  if (shareIn(0, SLOW_BELOW_HZ) >= LEAST_SLOW_SHARE && liesAtTheEyes(electrodes, field)) return 'eye';
  if (shareIn(ALPHA_BANDS[0].lowHz, ALPHA_BANDS[1].highHz) > MOST_ALPHA_SHARE) return 'other';
  const isHeart = ecg
    ? Math.abs(correlation(steps(course), steps(ecg))) >= LEAST_ECG_CORRELATION
    : beatsLikeAHeart(electrodes, field, steps(course));
  return isHeart ? 'heart' : 'other';
}

function liesAtTheEyes(electrodes: readonly string[], field: readonly number[]): boolean {
  if (!NEAR_THE_EYES.includes(electrodes[field.indexOf(Math.max(...field))])) return false;
  const shapes = electrodes.map((electrode) => EYE_FIELDS.map((shape) => shape[electrode] ?? 0));
  return explainedShare(shapes, field) >= LEAST_EYE_FIT;
}

function beatsLikeAHeart(
  electrodes: readonly string[],
  field: readonly number[],
  slopes: Float32Array,
): boolean {
  const places = electrodes.map((electrode) => [...electrodePosition(electrode)!]);
  if (explainedShare(places, field) < LEAST_SLOPE_FIT) return false;
  const energy = slopes.map((slope) => slope * slope);
  const level = mean(energy);
  if (dot(energy, energy) / energy.length < LEAST_KURTOSIS * level ** 2) return false;
  // Summing over an eighth of a second lets beats line up although their intervals vary.
  const pulses = Float32Array.from({ length: energy.length / 4 - 4 }, (_, i) =>
    mean(energy.subarray(4 * i, 4 * i + 16)),
  );
  const likeness = (lag: number): number => correlation(pulses.subarray(lag), pulses.subarray(0, -lag));
  const lagOf = (seconds: number): number => Math.round((seconds * RATE_HZ) / 4);
  for (let lag = lagOf(BEAT_INTERVAL_SECONDS.shortest); lag <= lagOf(BEAT_INTERVAL_SECONDS.longest); lag++) {
    // Activity that merely comes and goes is as like itself at half the lag.
    if (likeness(lag) - Math.max(0, likeness(lag >> 1)) >= LEAST_PERIODICITY) return true;
  }
  return false;
}

/** R² of a least-squares fit with an intercept; `predictors` has a row for each value. */
function explainedShare(predictors: readonly number[][], values: readonly number[]): number {
  const design = new Matrix(predictors.map((row) => [1, ...row]));
  const fitted = design.mmul(solve(design, Matrix.columnVector([...values]), true));
  return correlation(fitted.to1DArray(), values) ** 2;
}

/** The first difference, which favours the QRS complex over slower waves. */
function steps(signal: Float32Array): Float32Array {
  return signal.subarray(1).map((value, index) => value - signal[index]);
}
