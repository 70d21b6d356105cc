/** Each derivation's power by band, once a second, which is all that the search for seizures keeps of the EEG. */
import type { SampleRange } from '../dsp/runs.ts';
import { windowPowers } from '../dsp/window-powers.ts';
import { CHAIN_RATE_HZ } from './chains.ts';
import type { ChainSignals } from './signals.ts';

const WINDOWS = { seconds: 2, hopSeconds: 1, keepsMean: true };
/** In the order of `BANDS`. Theta ends where a slow alpha rhythm begins. */
const BANDS_HZ = [
  [0.5, 2],
  [2, 4],
  [4, 7.5],
  [20, 30],
] as const;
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

function emptyLevels(count: number): BandLevels {
  return {
    slow: new Uint8Array(count),
    delta: new Uint8Array(count),
    theta: new Uint8Array(count),
    muscle: new Uint8Array(count),
  };
}

function levelOf(power: number, muscle: number): number {
  const decades = Math.log10(Math.max(LEAST_LEFT * power, power - muscle, 10 ** LOWEST_DECADE));
  return Math.min(255, Math.round(STEPS_A_DECADE * (decades - LOWEST_DECADE)));
}

function noteLevels(levels: BandLevels, powers: Float32Array, row: number, rows: number): void {
  for (let at = 0, place = row; at < powers.length; at += BANDS.length, place += rows) {
    const muscle = powers[at + 3];
    levels.slow[place] = levelOf(powers[at], 0);
    levels.delta[place] = levelOf(powers[at + 1], MUSCLE_SHARE.delta * muscle);
    levels.theta[place] = levelOf(powers[at + 2], MUSCLE_SHARE.theta * muscle);
    levels.muscle[place] = levelOf(muscle, 0);
  }
}

/** For the whole windows that start in `own`. */
export function bandLevelsIn({ whole }: ChainSignals, own: SampleRange): BandLevels {
  const end = own.end - 1 + WINDOWS.seconds * CHAIN_RATE_HZ;
  const parts = whole.map((signal) => signal.subarray(own.start, end));
  const byRow = windowPowers(parts, CHAIN_RATE_HZ, WINDOWS, BANDS_HZ);
  const levels = emptyLevels((byRow.length * byRow[0].length) / BANDS.length);
  byRow.forEach((powers, row) => noteLevels(levels, powers, row, byRow.length));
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
