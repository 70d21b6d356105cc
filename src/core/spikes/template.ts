/** From a reader's marks to the mean discharge. */
import { applyTaps } from '../dsp/fir.ts';
import type { Recording } from '../eeg/recording.ts';
import { argMax, dot } from '../stats/descriptive.ts';
import { meanOf } from './average.ts';
import { cut, readEpoch, type Signals } from './eeg.ts';

/** A template is one second long, with its peak this far in. */
const BEFORE_SECONDS = 0.3;
const AFTER_SECONDS = 0.7;
/** How far from the peak a mark may have been placed. */
export const MARK_REACH_SECONDS = 0.06;
/** A wave this far from where the marks lie counts for 0.6 of its height when the peak is chosen. */
const MARK_SPREAD_SECONDS = 0.03;
/** Taking off a running mean of this length leaves a spike or sharp wave, and removes slow activity. */
const SHARP_SECONDS = 0.16;
const ALIGNMENT_ROUNDS = 3;

export interface Template {
  /** Electrodes, or channel labels. */
  names: string[];
  rateHz: number;
  /** A row for each name, in µV, with the peak at `BEFORE_SECONDS`. */
  waveforms: Signals;
  /** The row with the largest discharge. */
  target: number;
  /** How many events were averaged. */
  count: number;
}

/** One event's peak time, and its EEG over a template's span. */
export interface Discharge {
  onset: number;
  epoch: Signals;
}

/** Samples of a template before its peak, and in all. */
export function templateSpan(rateHz: number): { before: number; length: number } {
  const before = Math.round(BEFORE_SECONDS * rateHz);
  return { before, length: before + Math.round(AFTER_SECONDS * rateHz) };
}

function readDischarge(eeg: Recording, onsetSeconds: number, slack = 0): Signals {
  const { before, length } = templateSpan(eeg.channels[0].rateHz);
  return readEpoch(eeg, onsetSeconds, before + slack, length - before + slack);
}

export function sharpened(signal: Float32Array, rateHz: number): Float32Array {
  const half = Math.round((SHARP_SECONDS * rateHz) / 2);
  const taps = new Float32Array(2 * half + 1).fill(-1 / (2 * half + 1));
  taps[half] += 1;
  return applyTaps(signal, taps, half);
}

/** The largest sharp wave of either sign near sample `centre`. */
function peakNear(signals: Signals, centre: number, rateHz: number): { row: number; at: number } {
  const reach = Math.round(MARK_REACH_SECONDS * rateHz);
  let best = { row: 0, at: centre, height: 0 };
  signals.forEach((signal, row) => {
    const sharp = sharpened(signal, rateHz).map(Math.abs);
    for (let at = centre - reach; at <= centre + reach; at++) {
      const height = sharp[at] * Math.exp(-0.5 * ((at - centre) / rateHz / MARK_SPREAD_SECONDS) ** 2);
      if (height > best.height && sharp[at] >= Math.max(sharp[at - 1], sharp[at + 1]))
        best = { row, at, height };
    }
  });
  return best;
}

export function templateOf(events: readonly Discharge[], names: string[], rateHz: number): Template {
  const waveforms = meanOf(events.map(({ epoch }) => epoch));
  return { names, rateHz, waveforms, target: targetRow(waveforms, rateHz), count: events.length };
}

export function targetRow(waveforms: Signals, rateHz: number): number {
  const { before } = templateSpan(rateHz);
  return argMax(waveforms.map((row) => Math.abs(sharpened(row, rateHz)[before])));
}

/**
 * Moves each mark to where it best matches the mean of all (Woody 1967), then all of them so that the mean's
 * peak is at time zero. Noise moves a single event's peak further than it moves the match.
 */
export function alignMarks(eeg: Recording, onsets: readonly number[]): Discharge[] {
  const { rateHz } = eeg.channels[0];
  const { before, length } = templateSpan(rateHz);
  const reach = Math.round(MARK_REACH_SECONDS * rateHz);
  const wide = onsets.map((onset) => readDischarge(eeg, onset, 2 * reach));
  const epochsAt = (shifts: number[]): Signals[] =>
    wide.map((epoch, mark) => cut(epoch, 2 * reach + shifts[mark], length));

  let shifts = onsets.map(() => 0);
  for (let round = 0; round < ALIGNMENT_ROUNDS && onsets.length > 1; round++) {
    const average = meanOf(epochsAt(shifts));
    const { row } = peakNear(average, before, rateHz);
    const shape = sharpened(average[row], rateHz).subarray(before - reach, before + 2 * reach);
    shifts = wide.map((epoch) => {
      const match = applyTaps(sharpened(epoch[row], rateHz), shape, reach);
      return argMax(match.subarray(before + reach, before + 3 * reach + 1)) - reach;
    });
  }
  const common = peakNear(meanOf(epochsAt(shifts)), before, rateHz).at - before;
  shifts = shifts.map((shift) => shift + common);
  return epochsAt(shifts).map((epoch, mark) => ({
    onset: (Math.round(onsets[mark] * rateHz) + shifts[mark]) / rateHz,
    epoch,
  }));
}

/** The voltage at each name when the discharge peaks. */
export function fieldOf({ waveforms, rateHz }: Template): number[] {
  return waveforms.map((row) => row[templateSpan(rateHz).before]);
}

export function cosine(a: ArrayLike<number>, b: ArrayLike<number>): number {
  return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b)) || 0;
}
