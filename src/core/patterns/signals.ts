/** One block of the bipolar chains, in the bands that the scans look at. */
import { inBand } from '../dsp/band-power.ts';
import { butterworth } from '../dsp/filter-design.ts';
import { filtfilt } from '../dsp/filtfilt.ts';
import { selectQuantile } from '../stats/select.ts';
import { CHAIN_RATE_HZ, type Derivation } from './chains.ts';

/** Rhythmic delta is followed at a quarter of the rate. */
export const SLOW_STEP = 4;
const SLOW_BAND = { lowHz: 0.8, highHz: 6 };
/** From blunt discharges to spikes, above the slow waves and below most muscle. */
const SHARP_BAND = { lowHz: 2.5, highHz: 16 };

/** Rows are derivations. Sample 0 lies at `startSeconds`. */
export interface ChainSignals {
  derivations: readonly Derivation[];
  startSeconds: number;
  /** Above 0.5 Hz. */
  whole: readonly Float32Array[];
  sharp: readonly Float32Array[];
  slow: readonly Float32Array[];
  ecg?: Float32Array;
}

/** `whole` comes as recorded, and is filtered in place. */
export function chainSignals(
  derivations: readonly Derivation[],
  whole: Float32Array[],
  startSeconds: number,
  ecg?: Float32Array,
): ChainSignals {
  const sharp = inBand(whole, 2, SHARP_BAND, CHAIN_RATE_HZ);
  filtfilt(butterworth(2, { lowHz: 0.5 }, CHAIN_RATE_HZ), whole);
  return {
    derivations,
    startSeconds,
    whole,
    sharp,
    slow: inBand(whole, 2, SLOW_BAND, CHAIN_RATE_HZ).map(thinned),
    ecg: ecg && inBand([ecg], 2, SHARP_BAND, CHAIN_RATE_HZ)[0],
  };
}

function thinned(signal: Float32Array): Float32Array {
  const kept = new Float32Array(Math.floor(signal.length / SLOW_STEP));
  for (let i = 0; i < kept.length; i++) kept[i] = signal[i * SLOW_STEP];
  return kept;
}

/** The indices of the `count` largest values, the largest first. */
export function largest(values: ArrayLike<number>, count: number, among?: readonly number[]): number[] {
  return (among ?? Array.from(values, (_, index) => index))
    .toSorted((a, b) => values[b] - values[a])
    .slice(0, count);
}

export function rowsWhere(
  derivations: readonly Derivation[],
  test: (derivation: Derivation) => boolean,
): number[] {
  return derivations.flatMap((derivation, row) => (test(derivation) ? row : []));
}

/** The rows that blinks reach least. */
export function awayFromEyes(derivations: readonly Derivation[]): number[] {
  return rowsWhere(derivations, ({ isByEye }) => !isByEye);
}

/** The median size of every `step`th sample from `start`, of as many as fill `room`. */
export function medianSize(signal: Float32Array, start: number, step: number, room: Float32Array): number {
  for (let i = 0; i < room.length; i++) room[i] = Math.abs(signal[start + step * i]);
  return selectQuantile(room, 0.5);
}
