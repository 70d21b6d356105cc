/** One block of the bipolar chains, in the bands that the scans look at. */
import { inBand } from '../dsp/band-power.ts';
import { type Band, butterworth } from '../dsp/filter-design.ts';
import { filtfilt } from '../dsp/filtfilt.ts';
import type { SampleRange } from '../dsp/runs.ts';
import { trainsKernel } from '../kernels/trains.ts';
import { CHAIN_RATE_HZ, type Derivation } from './chains.ts';

/** Rhythmic delta is followed at a quarter of the rate. */
export const SLOW_STEP = 4;
const SLOW_BAND = { lowHz: 0.8, highHz: 6 };
/** From blunt discharges to spikes, above the slow waves and below most muscle. */
const SHARP_BAND = { lowHz: 2.5, highHz: 16 };

/** More than the samples of any window. */
const WORK_LENGTH = 1024;

/** Rows are derivations. Sample 0 lies at `startSeconds`. They lie in the kernel's memory, until the next block's. */
export interface ChainSignals {
  derivations: readonly Derivation[];
  startSeconds: number;
  /** Above 0.5 Hz. */
  whole: readonly Float32Array[];
  sharp: readonly Float32Array[];
  slow: readonly Float32Array[];
  ecg?: Float32Array;
  /** For the kernel's steps and results. */
  work: Float32Array;
  result: Float32Array;
}

export function chainSignals(
  derivations: readonly Derivation[],
  recorded: readonly Float32Array[],
  startSeconds: number,
  ecg?: Float32Array,
): ChainSignals {
  const { length } = recorded[0];
  const rows = recorded.length;
  const { all, work, result } = trainsKernel().scratch({
    all: [Float32Array, 3 * rows * length],
    work: [Float32Array, WORK_LENGTH],
    result: [Float32Array, WORK_LENGTH],
  });
  const filtered = (place: number, signals: readonly Float32Array[], band: Band): Float32Array[] => {
    const targets = signals.map((_, row) => all.subarray((place * rows + row) * length).subarray(0, length));
    filtfilt(butterworth(2, band, CHAIN_RATE_HZ), signals, targets);
    return targets;
  };
  const whole = filtered(0, recorded, { lowHz: 0.5 });
  return {
    derivations,
    startSeconds,
    whole,
    sharp: filtered(1, recorded, SHARP_BAND),
    slow: filtered(2, whole, SLOW_BAND).map(thinnedInPlace),
    ecg: ecg && inBand([ecg], 2, SHARP_BAND, CHAIN_RATE_HZ)[0],
    work,
    result,
  };
}

function thinnedInPlace(signal: Float32Array): Float32Array {
  const count = Math.floor(signal.length / SLOW_STEP);
  for (let i = 0; i < count; i++) signal[i] = signal[i * SLOW_STEP];
  return signal.subarray(0, count);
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
  const rows: number[] = [];
  for (let row = 0; row < derivations.length; row++) if (test(derivations[row])) rows.push(row);
  return rows;
}

/** The rows that blinks reach least. */
export function awayFromEyes(derivations: readonly Derivation[]): number[] {
  return rowsWhere(derivations, ({ isByEye }) => !isByEye);
}

/** The median size of every `step`th sample in a window of one of the signals. */
export function medianSize(
  { work }: ChainSignals,
  signal: Float32Array,
  { start, end }: SampleRange,
  step: number,
): number {
  const count = Math.floor((end - start) / step);
  return trainsKernel().call.medianSize(signal.byteOffset + 4 * start, step, count, work.byteOffset);
}
