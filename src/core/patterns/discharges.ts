/** The like, sharp transients of one hemisphere in a window, from which periodic discharges are judged. */
import { movingMean } from '../dsp/band-power.ts';
import type { Run } from '../dsp/runs.ts';
import { dot, mean, median, unit } from '../stats/descriptive.ts';
import { selectQuantile } from '../stats/select.ts';
import type { ChainSignals } from './signals.ts';
import { spacingOf } from './spacing.ts';

/** All lengths are in samples at 64 Hz. A discharge is compared from 0.125 s before its peak to 0.19 s after. */
export const DISCHARGE_BEFORE = 8;
export const DISCHARGE_LENGTH = 20;
const MOST_SHIFT = 5;
const SMOOTHING_REACH = 3;
/** Peaks closer than this are one discharge, which allows up to 6 a second. */
const PEAK_REACH = 10;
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
/** Below both of these a window holds nothing that could be named, and is not looked at further. */
const WORTH_A_LOOK = { contrast: 2, rmsUv: 12 };

export interface Discharges {
  /** Samples. */
  times: number[];
  /** The mean correlation of each with the mean of the others. */
  likeness: number;
  /** Their height over what lies between them. */
  contrast: number;
}

/** A noisy derivation counts for less, so that muscle on one side of a field does not hide it. */
export function derivationWeights({ sharp }: ChainSignals, { start, end }: Run): number[] {
  const squares = new Float32Array(Math.floor((end - start) / 5));
  const noises = sharp.map((signal) => {
    for (let i = 0; i < squares.length; i++) squares[i] = signal[start + 5 * i] ** 2;
    return selectQuantile(squares, 0.5);
  });
  const usual = median(noises) + 1e-3;
  return noises.map((noise) => (2 * usual) / (noise + usual));
}

function envelopeOf(
  rows: readonly Float32Array[],
  weights: readonly number[],
  { start, end }: Run,
): Float32Array {
  const power = new Float32Array(end - start);
  rows.forEach((signal, row) => {
    const weight = weights[row] / rows.length;
    for (let i = 0; i < power.length; i++) power[i] += weight * signal[start + i] * signal[start + i];
  });
  const envelope = movingMean(power, SMOOTHING_REACH);
  for (let i = 0; i < envelope.length; i++) envelope[i] = Math.sqrt(Math.max(0, envelope[i]));
  return envelope;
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

/** Each peak moved to where it best fits the others, with how well it then does. */
function aligned(
  rows: readonly Float32Array[],
  weights: readonly number[],
  peaks: readonly number[],
  first: number,
): { at: number; likeness: number }[] {
  const scales = weights.map(Math.sqrt);
  const shapeAt = (at: number): Float32Array => {
    const shape = new Float32Array(rows.length * DISCHARGE_LENGTH);
    rows.forEach((signal, row) => {
      for (let i = 0; i < DISCHARGE_LENGTH; i++) {
        shape[row * DISCHARGE_LENGTH + i] = scales[row] * signal[at - DISCHARGE_BEFORE + i];
      }
    });
    return unit(shape);
  };
  const bestPlace = (peak: number, template: Float32Array): number => {
    let [best, most] = [peak, -Infinity];
    for (let at = peak - MOST_SHIFT; at <= peak + MOST_SHIFT; at++) {
      let fit = 0;
      for (let row = 0; row < rows.length; row++) {
        const signal = rows[row];
        let part = 0;
        for (let i = 0; i < DISCHARGE_LENGTH; i++) {
          part += template[row * DISCHARGE_LENGTH + i] * signal[at - DISCHARGE_BEFORE + i];
        }
        fit += scales[row] * part;
      }
      if (fit > most) [best, most] = [at, fit];
    }
    return best;
  };
  let total = shapeAt(first);
  let places: number[] = [];
  let shapes: Float32Array[] = [];
  for (let round = 0; round < 2; round++) {
    places = peaks.map((peak) => bestPlace(peak, total));
    shapes = places.map(shapeAt);
    total = new Float32Array(total.length);
    for (const shape of shapes) for (let i = 0; i < shape.length; i++) total[i] += shape[i];
  }
  const totalSquare = dot(total, total);
  return shapes.map((shape, index) => {
    const shared = dot(shape, total);
    return { at: places[index], likeness: (shared - 1) / Math.sqrt(totalSquare - 2 * shared + 1) };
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
  { sharp, derivations }: ChainSignals,
  window: Run,
  weights: readonly number[],
  side: 'left' | 'right',
): Discharges | null {
  const own = derivations.flatMap((derivation, row) => (derivation.side === side ? row : []));
  const clear = own.filter((row) => !derivations[row].isByEye);
  const pick = <Value>(values: readonly Value[], rows: number[]): Value[] => rows.map((row) => values[row]);
  const envelope = envelopeOf(pick(sharp, clear), pick(weights, clear), window);
  const byHeight = peaksOf(envelope).sort((a, b) => envelope[b] - envelope[a]);
  if (byHeight.length < FEWEST) return null;
  const reference = byHeight[REFERENCE_RANK - 1];
  const height = envelope[reference];
  const between = (from: number, to: number): number => selectQuantile(envelope.slice(from, to), 0.3) + 1e-3;
  if (height < WORTH_A_LOOK.rmsUv && height < WORTH_A_LOOK.contrast * between(0, envelope.length))
    return null;
  const peaks = byHeight.filter((at) => envelope[at] > LEAST_HEIGHT_SHARE * height).sort((a, b) => a - b);
  if (peaks.length < FEWEST) return null;

  const inWindow = pick(sharp, own).map((signal) => signal.subarray(window.start, window.end));
  const alike = aligned(inWindow, pick(weights, own), peaks, reference)
    .map((member, index) => ({ ...member, height: envelope[peaks[index]] }))
    .filter(({ likeness }) => likeness > LEAST_LIKENESS);
  const all = longestTrain(alike);
  if (all.length < FEWEST) return null;
  const high = longestTrain(all.filter((member) => member.height > HIGH.share * height));
  const regularityOf = (members: typeof all): number => spacingOf(members.map(({ at }) => at)).regularity;
  const train = high.length > FEWEST && regularityOf(high) > regularityOf(all) + HIGH.gain ? high : all;
  return {
    times: train.map(({ at }) => window.start + at),
    likeness: mean(train.map(({ likeness }) => likeness)),
    contrast: median(train.map((member) => member.height)) / between(train[0].at, train.at(-1)!.at),
  };
}
