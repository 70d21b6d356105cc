/** Each derivation's power by band, once a second, which is all that the search for seizures keeps of the EEG. */
import { FftBatch } from '../dsp/fft.ts';
import type { SampleRange } from '../dsp/runs.ts';
import { CHAIN_RATE_HZ } from './chains.ts';
import type { ChainSignals } from './signals.ts';

/** Two seconds, so that bin k lies at k ÷ 2 Hz. */
const WINDOW = 2 * CHAIN_RATE_HZ;
/** The first bin of each band: 0.5, 2, 4, 7.5, 20 and 30 Hz. Theta ends where a slow alpha rhythm begins. */
const BINS = { slow: 1, delta: 4, theta: 8, alpha: 15, muscle: 40, end: 60 };
const BANDS = ['slow', 'delta', 'theta', 'muscle'] as const;
/** Muscle reaches down into these bands, with about this share of its own power. */
const MUSCLE_SHARE = { delta: 0.05, theta: 0.15 };
/** Taking off the muscle leaves at least this share. */
const LEAST_LEFT = 0.1;

/** A byte holds a power from 0.001 µV² up, in twentieths of a decade. */
export const STEPS_A_DECADE = 20;
export const LOWEST_DECADE = -3;

/** One byte for every derivation of every second: `[second × rows + row]`. */
export type BandLevels = Record<(typeof BANDS)[number], Uint8Array>;

const TAPER = new Float32Array(WINDOW).map((_, index) => Math.sin((Math.PI * index) / WINDOW) ** 2);
/** Makes the bins of a Hann window add up to the variance. */
const POWER_SCALE = 2 / (WINDOW * WINDOW * 0.375);

function emptyLevels(count: number): BandLevels {
  return {
    slow: new Uint8Array(count),
    delta: new Uint8Array(count),
    theta: new Uint8Array(count),
    muscle: new Uint8Array(count),
  };
}

/** `spectra` holds four side by side. */
function powerIn(spectra: Float32Array, lane: number, from: number, to: number): number {
  let power = 0;
  for (let bin = from; bin < to; bin++) power += spectra[4 * bin + lane];
  return power;
}

function loadWindow(frames: Float32Array, lane: number, signal: Float32Array, start: number): void {
  for (let i = 0; i < WINDOW; i++) frames[4 * i + lane] = TAPER[i] * signal[start + i];
}

function levelOf(power: number, muscle: number): number {
  const decades = Math.log10(Math.max(LEAST_LEFT * power, power - muscle, 10 ** LOWEST_DECADE));
  return Math.min(255, Math.round(STEPS_A_DECADE * (decades - LOWEST_DECADE)));
}

function noteLevels(levels: BandLevels, place: number, spectra: Float32Array, lane: number): void {
  const muscle = powerIn(spectra, lane, BINS.muscle, BINS.end);
  levels.slow[place] = levelOf(powerIn(spectra, lane, BINS.slow, BINS.delta), 0);
  levels.delta[place] = levelOf(powerIn(spectra, lane, BINS.delta, BINS.theta), MUSCLE_SHARE.delta * muscle);
  levels.theta[place] = levelOf(powerIn(spectra, lane, BINS.theta, BINS.alpha), MUSCLE_SHARE.theta * muscle);
  levels.muscle[place] = levelOf(muscle, 0);
}

/** For the whole windows that start in `own`. */
export function bandLevelsIn({ whole }: ChainSignals, own: SampleRange): BandLevels {
  const rows = whole.length;
  const lastStart = Math.min(own.end - 1, whole[0].length - WINDOW);
  const count = rows * Math.max(0, Math.floor((lastStart - own.start) / CHAIN_RATE_HZ) + 1);
  const levels = emptyLevels(count);
  const batch = new FftBatch(WINDOW);
  const { frames, totals, call } = batch;
  for (let first = 0; first < count; first += 4) {
    const end = Math.min(count, first + 4);
    for (let place = first; place < end; place++) {
      loadWindow(
        frames,
        place - first,
        whole[place % rows],
        own.start + Math.floor(place / rows) * CHAIN_RATE_HZ,
      );
    }
    totals.fill(0);
    call.addPower(batch.forward(), totals.byteOffset, batch.bins, POWER_SCALE);
    for (let place = first; place < end; place++) noteLevels(levels, place, totals, place - first);
  }
  return levels;
}

/** The levels of consecutive blocks as one. */
export function joinedLevels(parts: readonly BandLevels[]): BandLevels {
  const levels = emptyLevels(parts.reduce((count, { slow }) => count + slow.length, 0));
  let filled = 0;
  for (const part of parts) {
    for (const name of BANDS) levels[name].set(part[name], filled);
    filled += part.slow.length;
  }
  return levels;
}
