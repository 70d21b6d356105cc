/** Trains of like cycles in a block, each with the traits from which it is named or turned down. */
import { peakToPeak } from '../dsp/band-power.ts';
import type { SampleRange } from '../dsp/runs.ts';
import type { Span } from '../eeg/events.ts';
import { dot, mean, median, variance } from '../stats/descriptive.ts';
import { CHAIN_RATE_HZ } from './chains.ts';
import { deltaWavesIn } from './delta.ts';
import { derivationWeights, DISCHARGE_BEFORE, DISCHARGE_LENGTH, dischargesIn } from './discharges.ts';
import { spacingOf } from './spacing.ts';
import { awayFromEyes, type ChainSignals, largest, rowsWhere, SLOW_STEP } from './signals.ts';

/** Twelve seconds hold six discharges at 0.5 Hz. Windows overlap by half. */
const DISCHARGE_WINDOW_SECONDS = 12;
const DELTA_WINDOW_SECONDS = 8;
const FEWEST_CYCLES = 5;
const LEAST_HEART_OVER_EEG = 2;

/** In samples: from 13 Hz down to 4 Hz, and well short of the cycle itself. */
const INNER_LAGS = { first: 5, last: 16, share: 0.7 };

interface CycleTraits extends Span {
  /** Of each cycle, in seconds. */
  times: number[];
  frequencyHz: number;
  /** The share of intervals that are near the usual one. */
  regularity: number;
  /** The mean cycle from peak to peak, by derivation. */
  heightsUv: number[];
  /** The rest are taken where that is largest. The mean cycle's steepest step against its height. */
  sharpness: number;
  /** The share of the power from 0.8 to 6 Hz. */
  slowShare: number;
  /** The second difference, which is mostly muscle, against the height. */
  roughness: number;
  /** How much of the mean cycle beside the eyes lies above its ends; a blink has nearly all of it there. */
  eyePositivity: number;
  /** The highest autocorrelation within a cycle. A faster rhythm, of which only some waves were counted, has much. */
  innerRhythm: number;
  /** The highest cycle against the usual one. */
  unevenness: number;
  /** How much of a heartbeat is left in the ECG when it is averaged on these cycles; 0 without an ECG. */
  heartShare: number;
}

export type Train = CycleTraits &
  ({ kind: 'discharges'; likeness: number; contrast: number } | { kind: 'delta'; rhythmicity: number });

/** Cycles that reach beyond the signal are left out. */
function startsOf(times: readonly number[], before: number, length: number, sampleCount: number): number[] {
  return times.map((at) => at - before).filter((start) => start >= 0 && start + length <= sampleCount);
}

function meanCycle(signal: Float32Array, starts: readonly number[], length: number): Float32Array {
  const total = new Float32Array(length);
  for (const start of starts) for (let i = 0; i < length; i++) total[i] += signal[start + i] / starts.length;
  return total;
}

function meanSquareBend(cycle: Float32Array): number {
  let total = 0;
  for (let i = 2; i < cycle.length; i++) total += (cycle[i] - 2 * cycle[i - 1] + cycle[i - 2]) ** 2;
  return total / (cycle.length - 2);
}

function innerRhythmOf(signal: Float32Array, period: number): number {
  const productAt = (lag: number): number => dot(signal.subarray(lag), signal);
  let most = 0;
  for (let lag = INNER_LAGS.first; lag <= Math.min(INNER_LAGS.last, INNER_LAGS.share * period); lag++) {
    most = Math.max(most, productAt(lag));
  }
  return most / productAt(0);
}

/** An ECG lead can pick up the EEG too, but then no larger than the scalp does. */
function heartShareOf(ecg: Float32Array, times: readonly number[], period: number, eegUv: number): number {
  const length = period + DISCHARGE_BEFORE;
  const starts = startsOf(times, period >> 1, length, ecg.length);
  const usualUv = median(starts.map((at) => peakToPeak(ecg.subarray(at, at + length))));
  if (!(usualUv > LEAST_HEART_OVER_EEG * eegUv)) return 0;
  // The mean is quick, and is small unless the beats line up or an artefact is among them.
  const meanShare = peakToPeak(meanCycle(ecg, starts, length)) / usualUv;
  if (meanShare < 1 / 2) return meanShare;
  return (
    peakToPeak(new Float32Array(length).map((_, i) => median(starts.map((at) => ecg[at + i])))) / usualUv
  );
}

function steps(signal: Float32Array): Float32Array {
  const changes = signal.slice(1);
  for (let i = 0; i < changes.length; i++) changes[i] -= signal[i];
  return changes;
}

function positivityOf(cycle: Float32Array): number {
  return (Math.max(...cycle) - Math.max(cycle[0], cycle.at(-1)!)) / peakToPeak(cycle);
}

function traitsOf(signals: ChainSignals, times: readonly number[], kind: Train['kind']): CycleTraits {
  const { whole, slow, ecg, derivations, startSeconds } = signals;
  const { interval, regularity } = spacingOf(times);
  const period = Math.round(interval);
  const [before, length] = kind === 'delta' ? [period >> 1, period] : [DISCHARGE_BEFORE, DISCHARGE_LENGTH];
  const starts = startsOf(times, before, length, whole[0].length);
  const cyclesAt = (row: number): Float32Array[] => starts.map((at) => whole[row].subarray(at, at + length));
  const means = whole.map((signal) => meanCycle(signal, starts, length));
  const heightsUv = means.map(peakToPeak);
  const top = largest(heightsUv, 2, awayFromEyes(derivations));
  const atTop = (measure: (row: number) => number): number => mean(top.map(measure));
  const start = Math.max(0, times[0] - before);
  const end = Math.min(whole[0].length, times.at(-1)! - before + Math.max(length, Math.min(period, 32)));

  return {
    onset: startSeconds + start / CHAIN_RATE_HZ,
    duration: (end - start) / CHAIN_RATE_HZ,
    times: times.map((at) => startSeconds + at / CHAIN_RATE_HZ),
    frequencyHz: CHAIN_RATE_HZ / interval,
    regularity,
    heightsUv,
    sharpness: atTop((row) => Math.max(...steps(means[row]).map(Math.abs)) / heightsUv[row]),
    slowShare: atTop(
      (row) =>
        variance(slow[row].subarray(start / SLOW_STEP, end / SLOW_STEP)) /
        variance(whole[row].subarray(start, end)),
    ),
    roughness: atTop((row) => {
      return Math.sqrt(mean(cyclesAt(row).map(meanSquareBend))) / heightsUv[row];
    }),
    innerRhythm: kind === 'delta' ? 0 : innerRhythmOf(signals.sharp[top[0]].subarray(start, end), period),
    unevenness: atTop((row) => {
      const heights = cyclesAt(row).map(peakToPeak);
      return Math.max(...heights) / median(heights);
    }),
    eyePositivity: median(
      rowsWhere(derivations, ({ isByEye }) => isByEye).map((row) => positivityOf(means[row])),
    ),
    heartShare: ecg ? heartShareOf(ecg, times, period, Math.max(...heightsUv)) : 0,
  };
}

/** The windows that start in `own`. The last one of a signal is moved back to end with it. */
function windowsOf(own: SampleRange, sampleCount: number, seconds: number): SampleRange[] {
  const length = Math.min(sampleCount, seconds * CHAIN_RATE_HZ);
  const hop = (seconds * CHAIN_RATE_HZ) / 2;
  const windows: SampleRange[] = [];
  for (let at = own.start; at < own.end && at + length < sampleCount + hop; at += hop) {
    const start = Math.min(at, sampleCount - length);
    windows.push({ start, end: start + length });
  }
  return windows;
}

/** `own` is the part of the signals to report on; what follows it should be a window long. */
export function trainsIn(signals: ChainSignals, own: SampleRange): Train[] {
  const { length } = signals.whole[0];
  const discharges = windowsOf(own, length, DISCHARGE_WINDOW_SECONDS).flatMap((window) => {
    const weights = derivationWeights(signals, window);
    return (['left', 'right'] as const).flatMap((side): Train[] => {
      const found = dischargesIn(signals, window, weights, side);
      if (!found) return [];
      const { times, likeness, contrast } = found;
      return [{ kind: 'discharges', likeness, contrast, ...traitsOf(signals, times, 'discharges') }];
    });
  });
  const delta = windowsOf(own, length, DELTA_WINDOW_SECONDS).flatMap((window): Train[] => {
    const found = deltaWavesIn(signals, window);
    if (!found || found.times.length < FEWEST_CYCLES) return [];
    return [{ kind: 'delta', rhythmicity: found.rhythmicity, ...traitsOf(signals, found.times, 'delta') }];
  });
  return [...discharges, ...delta];
}
