/** The like, sharp transients of one hemisphere in a window, from which periodic discharges are judged. */
import type { SampleRange } from '../dsp/runs.ts';
import { trainsKernel } from '../kernels/trains.ts';
import { mean, median } from '../stats/descriptive.ts';
import { selectQuantile } from '../stats/select.ts';
import { type ChainSignals, medianSize, rowsWhere } from './signals.ts';
import { spacingOf } from './spacing.ts';

/** All lengths are in samples at 64 Hz. A discharge is compared from 0.125 s before its peak to 0.19 s after. */
export const DISCHARGE_BEFORE = 8;
export const DISCHARGE_LENGTH = 20;
const MOST_SHIFT = 5;
const SMOOTHING_REACH = 3;
/** Peaks closer than this are one discharge, which allows up to 6 a second. */
const PEAK_REACH = 10;
/** Every so many samples are enough to know a derivation's noise. */
const NOISE_STEP = 5;
/** A train has at least this many; whether that is enough for a name is decided later. */
const FEWEST = 5;
/** A discharge is at least half as high as the fourth highest, so that three artefacts change nothing. */
const REFERENCE_RANK = 4;
const LEAST_HEIGHT_SHARE = 0.5;
/** Smaller waves between the discharges are dropped when the higher ones alone are this much more regular. */
const HIGH = { share: 0.75, gain: 0.1 };
const LEAST_LIKENESS = 0.4;
/** An interval this many times the usual one ends a train: it is more than one missed discharge. */
const BREAK_INTERVALS = 2.7;
/** What is tiny, irregular, or neither clear of the background nor large and regular could not be named, and is left. */
const WORTH_A_LOOK = { leastUv: 2.5, contrast: 1.9, rmsUv: 10, largeRegularity: 0.6, regularity: 0.4 };

/** The periods of 9 to 11 Hz, the autocorrelation there of waking EEG, and the contrast that its waxing reaches. */
const ALPHA = { lags: [6, 7], correlation: 0.25, contrast: 2.8 };

export interface Discharges {
  /** Samples. */
  times: number[];
  /** The mean correlation of each with the mean of the others. */
  likeness: number;
  /** Their height over what lies between them. */
  contrast: number;
}

/** A noisy derivation counts for less, so that muscle on one side of a field does not hide it. */
export function derivationWeights(signals: ChainSignals, window: SampleRange): number[] {
  const noises = signals.sharp.map((signal) => medianSize(signals, signal, window, NOISE_STEP) ** 2);
  const usual = median(noises) + 1e-3;
  return noises.map((noise) => (2 * usual) / (noise + usual));
}

/** It is valid until the next call. */
function envelopeOf(
  { sharp, work, result }: ChainSignals,
  rows: readonly number[],
  weights: readonly number[],
  { start, end }: SampleRange,
): Float32Array {
  const { addSquares, smoothedRoots } = trainsKernel().call;
  const count = end - start;
  const powers = work.fill(0).byteOffset + 4 * SMOOTHING_REACH;
  for (const row of rows)
    addSquares(powers, sharp[row].byteOffset + 4 * start, weights[row] / rows.length, count);
  work.fill(0, SMOOTHING_REACH + count);
  smoothedRoots(powers, count, SMOOTHING_REACH, result.byteOffset);
  return result.subarray(0, count);
}

/** Whether the alpha rhythm has most of the power, going by every fifth sample. Its waxing and waning is no train. */
function isAlpha(
  rows: readonly Float32Array[],
  weights: readonly number[],
  { start, end }: SampleRange,
): boolean {
  const productAt = (lag: number): number => {
    let total = 0;
    for (let row = 0; row < rows.length; row++) {
      const signal = rows[row];
      let part = 0;
      for (let i = start + lag; i < end; i += 5) part += signal[i] * signal[i - lag];
      total += weights[row] * part;
    }
    return total;
  };
  const least = ALPHA.correlation * productAt(0);
  return ALPHA.lags.some((lag) => productAt(lag) > least);
}

function peaksOf(envelope: Float32Array): number[] {
  const peaks: number[] = [];
  const last = envelope.length - DISCHARGE_LENGTH + DISCHARGE_BEFORE - MOST_SHIFT;
  for (let at = DISCHARGE_BEFORE + MOST_SHIFT; at < last; at++) {
    let away = 1;
    while (away <= PEAK_REACH && envelope[at] > envelope[at - away] && envelope[at] >= envelope[at + away])
      away++;
    if (away > PEAK_REACH) peaks.push(at);
  }
  return peaks;
}

/** The window's weighted samples with the rows side by side, so that a discharge is one stretch of the array. */
function interleaved(
  rows: readonly Float32Array[],
  weights: readonly number[],
  { start, end }: SampleRange,
): Float32Array {
  const frames = new Float32Array(rows.length * (end - start));
  rows.forEach((signal, row) => {
    const scale = Math.sqrt(weights[row]);
    for (let i = start, at = row; i < end; i++, at += rows.length) frames[at] = scale * signal[i];
  });
  return frames;
}

function dotAt(
  frames: Float32Array,
  from: number,
  other: Float32Array,
  otherFrom: number,
  count: number,
): number {
  // Two sums, since each addition waits for the one before. `count` is even.
  let even = 0;
  let odd = 0;
  for (let i = 0; i < count; i += 2) {
    even += frames[from + i] * other[otherFrom + i];
    odd += frames[from + i + 1] * other[otherFrom + i + 1];
  }
  return even + odd;
}

/** Each peak moved to where it best fits the others, with how well it then does. */
function aligned(
  frames: Float32Array,
  rows: number,
  peaks: readonly number[],
  first: number,
): { at: number; likeness: number }[] {
  const size = rows * DISCHARGE_LENGTH;
  const startOf = (at: number): number => rows * (at - DISCHARGE_BEFORE);
  const lengthAt = (at: number): number =>
    Math.sqrt(dotAt(frames, startOf(at), frames, startOf(at), size)) || 1;
  let total = frames.slice(startOf(first), startOf(first) + size);
  const fitAt = (at: number): number => dotAt(frames, startOf(at), total, 0, size);
  const bestPlace = (peak: number, near: number, reach: number): number => {
    let best = near;
    let most = -Infinity;
    const last = Math.min(near + reach, peak + MOST_SHIFT);
    for (let at = Math.max(near - reach, peak - MOST_SHIFT); at <= last; at++) {
      const fit = fitAt(at);
      if (fit <= most) continue;
      best = at;
      most = fit;
    }
    return best;
  };
  let places = peaks;
  for (const reach of [MOST_SHIFT, 1]) {
    places = places.map((near, index) => bestPlace(peaks[index], near, reach));
    total = new Float32Array(size);
    for (const at of places) {
      const [from, length] = [startOf(at), lengthAt(at)];
      for (let i = 0; i < size; i++) total[i] += frames[from + i] / length;
    }
  }
  const totalSquare = dotAt(total, 0, total, 0, size);
  return places.map((at) => {
    const shared = fitAt(at) / lengthAt(at);
    return { at, likeness: (shared - 1) / Math.sqrt(totalSquare - 2 * shared + 1) };
  });
}

function longestTrain<Member extends { at: number }>(members: readonly Member[]): Member[] {
  const intervals = members.slice(1).map(({ at }, index) => at - members[index].at);
  const longest = BREAK_INTERVALS * median(intervals);
  const trains: Member[][] = [[]];
  members.forEach((member, index) => {
    if (intervals[index - 1] > longest) trains.push([]);
    trains.at(-1)!.push(member);
  });
  return trains.reduce((best, train) => (train.length > best.length ? train : best));
}

export function dischargesIn(
  signals: ChainSignals,
  window: SampleRange,
  weights: readonly number[],
  side: 'left' | 'right',
): Discharges | null {
  const { sharp, derivations } = signals;
  const own = rowsWhere(derivations, (derivation) => derivation.side === side);
  const clear = own.filter((row) => !derivations[row].isByEye);
  const pick = <Value>(values: readonly Value[], rows: number[]): Value[] => rows.map((row) => values[row]);

  const envelope = envelopeOf(signals, clear, weights, window);
  const byHeight = peaksOf(envelope).sort((a, b) => envelope[b] - envelope[a]);
  if (byHeight.length < FEWEST) return null;
  const reference = byHeight[REFERENCE_RANK - 1];
  const height = envelope[reference];
  const between = (from: number, to: number): number => {
    const values = new Float32Array((to - from) >> 2);
    for (let i = 0; i < values.length; i++) values[i] = envelope[from + 4 * i];
    return selectQuantile(values, 0.3) + 1e-3;
  };
  const peaks = byHeight.filter((at) => envelope[at] > LEAST_HEIGHT_SHARE * height).sort((a, b) => a - b);
  if (peaks.length < FEWEST || height < WORTH_A_LOOK.leastUv) return null;
  const usual = envelope[byHeight[peaks.length >> 1]];
  const contrast = usual / between(0, envelope.length);
  const isLargeAndRegular =
    usual >= WORTH_A_LOOK.rmsUv && spacingOf(peaks).regularity >= WORTH_A_LOOK.largeRegularity;
  if (contrast < WORTH_A_LOOK.contrast && !isLargeAndRegular) return null;
  if (contrast < ALPHA.contrast && isAlpha(pick(sharp, clear), pick(weights, clear), window)) return null;

  const frames = interleaved(pick(sharp, own), pick(weights, own), window);
  const alike = aligned(frames, own.length, peaks, reference)
    .map(({ at, likeness }, index) => ({ at, likeness, height: envelope[peaks[index]] }))
    .filter(({ likeness }) => likeness > LEAST_LIKENESS);
  const all = longestTrain(alike);
  if (all.length < FEWEST) return null;
  const high = longestTrain(all.filter((member) => member.height > HIGH.share * height));
  const regularityOf = (members: typeof all): number => spacingOf(members.map(({ at }) => at)).regularity;
  const train = high.length > FEWEST && regularityOf(high) > regularityOf(all) + HIGH.gain ? high : all;
  if (regularityOf(train) < WORTH_A_LOOK.regularity) return null;
  return {
    times: train.map(({ at }) => window.start + at),
    likeness: mean(train.map(({ likeness }) => likeness)),
    contrast: median(train.map((member) => member.height)) / between(train[0].at, train.at(-1)!.at),
  };
}
