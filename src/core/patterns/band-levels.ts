/** Each derivation's power by band, once a second, which is all that the search for seizures keeps of the EEG. */
import { FftBatch } from '../dsp/fft.ts';
import type { Run } from '../dsp/runs.ts';
import { CHAIN_RATE_HZ } from './chains.ts';
import type { ChainSignals } from './signals.ts';

/** Two seconds, so that bin k lies at k ÷ 2 Hz. */
const WINDOW = 2 * CHAIN_RATE_HZ;
/** From 20 to 30 Hz. */
const MUSCLE_BINS = { from: 40, to: 60 };
/** From 0.5, 2 and 4 up to 7 Hz, which a slow alpha rhythm does not reach. Muscle reaches down into them, with about this share of its own power. */
const BANDS = [
  { name: 'slow', from: 1, to: 4, muscleShare: 0 },
  { name: 'delta', from: 4, to: 8, muscleShare: 0.05 },
  { name: 'theta', from: 8, to: 15, muscleShare: 0.15 },
  { name: 'muscle', ...MUSCLE_BINS, muscleShare: 0 },
] as const;
/** Taking off the muscle leaves at least this share. */
const LEAST_LEFT = 0.1;

/** A byte holds a power from 0.001 µV² up, in twentieths of a decade. */
export const STEPS_A_DECADE = 20;
export const LOWEST_DECADE = -3;

/** One byte for every derivation of every second: `[second × rows + row]`. */
export type BandLevels = Record<(typeof BANDS)[number]['name'], Uint8Array>;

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

/** For the whole windows that start in `own`. */
export function bandLevelsIn({ whole }: ChainSignals, own: Run): BandLevels {
  const rows = whole.length;
  const lastStart = Math.min(own.end - 1, whole[0].length - WINDOW);
  const count = rows * Math.max(0, Math.floor((lastStart - own.start) / CHAIN_RATE_HZ) + 1);
  const levels = emptyLevels(count);
  const bands = BANDS.map((band) => ({ ...band, table: levels[band.name] }));
  const batch = new FftBatch(WINDOW);
  const { frames, totals, call } = batch;
  for (let first = 0; first < count; first += 4) {
    const lanes = Math.min(4, count - first);
    for (let lane = 0; lane < lanes; lane++) {
      const signal = whole[(first + lane) % rows];
      const start = own.start + Math.floor((first + lane) / rows) * CHAIN_RATE_HZ;
      for (let i = 0; i < WINDOW; i++) frames[4 * i + lane] = TAPER[i] * signal[start + i];
    }
    totals.fill(0);
    call.addPower(batch.forward(), totals.byteOffset, batch.bins, POWER_SCALE);
    for (let lane = 0; lane < lanes; lane++) {
      const muscle = powerIn(totals, lane, MUSCLE_BINS.from, MUSCLE_BINS.to);
      for (const { table, from, to, muscleShare } of bands) {
        const power = powerIn(totals, lane, from, to);
        const decades = Math.log10(Math.max(LEAST_LEFT * power, power - muscleShare * muscle));
        table[first + lane] = Math.max(
          0,
          Math.min(255, Math.round(STEPS_A_DECADE * (decades - LOWEST_DECADE))),
        );
      }
    }
  }
  return levels;
}

/** The levels of consecutive blocks as one. */
export function joinedLevels(parts: readonly BandLevels[]): BandLevels {
  const levels = emptyLevels(parts.reduce((count, { slow }) => count + slow.length, 0));
  let filled = 0;
  for (const part of parts) {
    for (const { name } of BANDS) levels[name].set(part[name], filled);
    filled += part.slow.length;
  }
  return levels;
}
