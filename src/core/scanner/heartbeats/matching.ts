/**
 * Finds heartbeats by matching the recording's own typical beat, so that neither polarity nor a T wave
 * taller than R matters. The same search works on the pulse artefact of the EEG when there is no ECG.
 */
import { inBand } from '../../dsp/band-power.ts';
import { correlate } from '../../dsp/correlate.ts';
import type { Band } from '../../dsp/filter-design.ts';
import { release } from '../../release.ts';
import { argMax, dot, mean, median } from '../../stats/descriptive.ts';
import { bestTrain, missingBeats, SHORTEST_BEAT_SECONDS } from './beat-train.ts';
import { addScaled, quietWeights, regress } from '../epochs.ts';
import { dominant, type Peak, peaksOf } from '../peaks.ts';

export interface BeatTrain {
  /** In seconds, with the filled ones. */
  times: number[];
  /** Put where the rhythm called for a beat and none was seen. */
  filled: number[];
  /** The median share of a beat's power that the typical beat explains. */
  likeness: number;
}

interface Search {
  band: Band;
  /** The part of a beat that is matched, around its anchor. */
  beforeSeconds: number;
  afterSeconds: number;
  /** The anchor is where the typical beat has most power in this band. */
  anchorBand: Band;
  /** From the anchor to the R peak. */
  offsetSeconds: number;
  /** Noise alone matches itself nearly this well. */
  leastLikeness: number;
}

const ECG: Search = {
  band: { lowHz: 6, highHz: 35 },
  beforeSeconds: 0.12,
  afterSeconds: 0.3,
  anchorBand: { lowHz: 14, highHz: 40 },
  offsetSeconds: 0,
  leastLikeness: 0.45,
};
/** The pulse artefact peaks about 0.21 s after the R wave (Allen et al. 1998). */
const PULSE: Search = {
  band: { lowHz: 2, highHz: 20 },
  beforeSeconds: 0.22,
  afterSeconds: 0.38,
  anchorBand: { lowHz: 2, highHz: 14 },
  offsetSeconds: -0.21,
  leastLikeness: 0.36,
};
/** Against the usual beat; a match outside these counts for less. */
const SIZES = { smallest: 0.65, largest: 2 };
/** A rhythm such as alpha matches itself nearly as well between the chosen waves as at them; a heart does not. */
const MOST_RIVALRY = 0.65;
const SEEDS = 10;
const SEED_SECONDS = 90;
/** Nearly every heart beats at least this often, so this many of the best peaks are nearly all beats. */
const SLOW_BEAT_SECONDS = 1.4;
/** About the width of a QRS complex. */
const PEAK_SECONDS = 0.08;
/** Of the median beat's size: where the lead is off, noise must not pass for small beats. */
const LEAST_USUAL_SHARE = 0.3;
/** Reaches from a T wave back to its QRS. */
const ANCHOR_REACH_SECONDS = 0.35;
export const FEWEST_BEATS = 8;

export function beatsInEcg(ecg: Float32Array, rateHz: number): BeatTrain | undefined {
  return findBeats([ecg], rateHz, ECG);
}

export function beatsInEeg(eeg: readonly Float32Array[], rateHz: number): BeatTrain | undefined {
  return findBeats(eeg, rateHz, PULSE);
}

function findBeats(raw: readonly Float32Array[], rateHz: number, search: Search): BeatTrain | undefined {
  const signals = inBand(raw, 2, search.band, rateHz);
  const sharp = inBand(raw, 2, search.anchorBand, rateHz);
  const before = Math.round(search.beforeSeconds * rateHz);
  const length = before + Math.round(search.afterSeconds * rateHz);
  const seed = seedTemplate(signals, sharp, before, length, rateHz);
  let candidates = seed ? matches(signals, seed, before, rateHz) : [];
  const trainAmong = (peaks: Peak[]): Peak[] =>
    bestTrain(peaks, median(bestFew(peaks, raw[0].length / rateHz).map(({ height }) => height)));
  let train = trainAmong(candidates);
  for (let round = 0; round < 2 && train.length >= FEWEST_BEATS; round++) {
    const centres = train.map(({ position }) => Math.round(position * rateHz));
    const shift = anchorShift(sharp, centres, rateHz);
    candidates = matches(signals, typicalWindow(signals, centres, before - shift, length), before, rateHz);
    train = trainAmong(candidates);
  }
  const likeness = median(train.map(({ height }) => height));
  if (train.length < FEWEST_BEATS || likeness < search.leastLikeness) return undefined;
  if (bestBetween(train, candidates) > MOST_RIVALRY * likeness) return undefined;
  const seen = train.map(({ position }) => position + search.offsetSeconds).filter((time) => time >= 0);
  const filled = missingBeats(seen);
  return { times: [...seen, ...filled].sort((a, b) => a - b), filled, likeness };
}

/** The median height of the best candidate between one beat and the next. */
function bestBetween(train: readonly Peak[], candidates: readonly Peak[]): number {
  const bests = train.map(() => 0);
  let next = 0;
  for (const candidate of candidates) {
    if (candidate === train[next]) next++;
    else if (next < train.length) bests[next] = Math.max(bests[next], candidate.height);
  }
  return median(bests);
}

function bestFew(peaks: readonly Peak[], seconds: number): Peak[] {
  return peaks.toSorted((a, b) => b.height - a.height).slice(0, Math.ceil(seconds / SLOW_BEAT_SECONDS));
}

function powerOf(signals: readonly Float32Array[]): Float32Array {
  const power = new Float32Array(signals[0].length);
  for (const signal of signals) addSquares(power, signal);
  return power;
}

function addSquares(totals: Float32Array, signal: Float32Array): void {
  for (let i = 0; i < totals.length; i++) totals[i] += signal[i] * signal[i];
}

/** Of a few large waves from all over the recording, the one that most others are like. */
function seedTemplate(
  signals: readonly Float32Array[],
  sharp: readonly Float32Array[],
  before: number,
  length: number,
  rateHz: number,
): Float32Array[] | undefined {
  const total = signals[0].length;
  const bursts = dominant(peaksOf(powerOf(sharp)), SHORTEST_BEAT_SECONDS * rateHz);
  const starts = bestFew(bursts, total / rateHz)
    .map(({ position }) => Math.round(position) - before)
    .filter((start) => start >= 0 && start + length <= total)
    .sort((a, b) => a - b);
  if (starts.length < FEWEST_BEATS / 2) return undefined;
  const seeds = Array.from({ length: SEEDS }, (_, seed) => {
    const start = starts[Math.floor(((seed + 0.5) * starts.length) / SEEDS)];
    const template = signals.map((signal) => signal.subarray(start, start + length));
    const from = Math.max(0, start - Math.round((SEED_SECONDS * rateHz) / 2));
    const around = signals.map((signal) => signal.subarray(from, from + Math.round(SEED_SECONDS * rateHz)));
    const best = bestFew(matches(around, template, before, rateHz), around[0].length / rateHz);
    return { template, score: mean(best.map(({ height }) => height)) || 0 };
  });
  return seeds[argMax(seeds.map(({ score }) => score))].template;
}

/** Where the signals are like the template, in seconds: the share of power it explains, marked down for an odd size. */
function matches(
  signals: readonly Float32Array[],
  template: readonly Float32Array[],
  before: number,
  rateHz: number,
): Peak[] {
  const { length } = template[0];
  // Padding lets a beat at either end of the recording be matched by the part of it that is there.
  const padded = signals.map((signal) => {
    const longer = new Float32Array(signal.length + length - 1);
    longer.set(signal, before);
    return longer;
  });
  const [products, ...others] = padded.map((signal, index) => correlate(signal, template[index]));
  for (const other of others) addScaled(products, other, 1);
  const power = powerOf(padded);
  const energies = correlate(power, new Float32Array(length).fill(1));
  const own = template.reduce((total, part) => total + dot(part, part), 0);
  const peaks = dominant(peaksOf(products), PEAK_SECONDS * rateHz);
  const usualAt = usualHeights(peaks, rateHz);
  const found = peaks.map(({ position, height }) => {
    const explained = height ** 2 / (own * Math.max(1e-9, energies[Math.round(position)]));
    const size = height / usualAt(position);
    const fit = Math.min(1, size / SIZES.smallest, SIZES.largest / size);
    return { position: position / rateHz, height: Math.min(1, explained) * fit };
  });
  release(...padded, products, ...others, power, energies);
  return found;
}

/** The size of the beats around a position, which changes as the patient turns. Ask in order of position. */
function usualHeights(peaks: readonly Peak[], rateHz: number): (position: number) => number {
  const beats = dominant(peaks, SLOW_BEAT_SECONDS * rateHz);
  const heights = beats.map(({ height }) => height);
  const least = LEAST_USUAL_SHARE * median(heights);
  const usual = heights.map((_, b) => Math.max(least, median(heights.slice(Math.max(0, b - 4), b + 5))));
  let nearest = 0;
  return (position) => {
    while (nearest < beats.length - 1 && beats[nearest].position < position) nearest++;
    return usual[nearest];
  };
}

function typicalWindow(
  signals: readonly Float32Array[],
  centres: readonly number[],
  before: number,
  length: number,
): Float32Array[] {
  const starts = centres
    .map((centre) => centre - before)
    .filter((start) => start >= 0 && start + length <= signals[0].length);
  return signals.map((signal) => {
    const rows = starts.map((start) => signal.subarray(start, start + length));
    return regress(rows, quietWeights(rows.map((row) => dot(row, row))));
  });
}

/** From the beats' present centres to the anchor, in samples. */
function anchorShift(sharp: readonly Float32Array[], centres: readonly number[], rateHz: number): number {
  const reach = Math.round(ANCHOR_REACH_SECONDS * rateHz);
  return argMax(powerOf(typicalWindow(sharp, centres, reach, 2 * reach))) - reach;
}
