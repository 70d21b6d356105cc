/** The preprocessing of Hu 2023 (sections 5.2.2 and 5.2.3). */
import { butterworth, notch } from '../dsp/filter-design.ts';
import { averageReferenced, filtered } from '../eeg/derived.ts';
import type { Recording } from '../eeg/recording.ts';
import { isBipolar } from '../eeg/scalp.ts';
import { release } from '../release.ts';
import { BURST_RATE_HZ, STOCKWELL_MARGIN, StockwellWindow } from './stockwell.ts';
import { atRate, checkedScalp, standardSet } from '../eeg/working-eeg.ts';

const BURST_BAND = { lowHz: 0.5, highHz: 55 };
const FILTER_ORDER = 3;
/** With fewer channels an average reference would mostly cancel the signal. */
const FEWEST_TO_AVERAGE = 4;

/** What decides the signals, so that any thread, or a later view of one burst, can make them again. */
export interface Preparation {
  /** The electrode asked for, which joins the standard ones if it is not among them. */
  electrode: string;
  notchHz: number | null;
}

export function burstChannels(recording: Recording, electrode: string): Recording {
  return standardSet(checkedScalp(recording, 'Finding bursts'), [electrode]);
}

export function canAverage({ channels }: Recording): boolean {
  return channels.length >= FEWEST_TO_AVERAGE && !isBipolar(channels);
}

export function preparedEeg(recording: Recording, { electrode, notchHz }: Preparation): Recording {
  const eeg = atRate(burstChannels(recording, electrode), BURST_RATE_HZ);
  return filtered(canAverage(eeg) ? averageReferenced(eeg) : eeg, (rateHz) => [
    ...butterworth(FILTER_ORDER, BURST_BAND, rateHz),
    ...(notchHz ? notch(notchHz, rateHz) : []),
  ]);
}

/** The first difference of samples [start, end), ready to transform. It is zero outside the recorded parts. */
export function whitenedWindow(
  eeg: Recording,
  channels: readonly number[],
  start: number,
  end: number,
): StockwellWindow {
  const signals = eeg.read(channels, start - STOCKWELL_MARGIN - 1, end - start + 2 * STOCKWELL_MARGIN + 1);
  const window = new StockwellWindow(signals.map(differenced));
  release(...signals);
  return window;
}

function differenced(signal: Float32Array): Float32Array {
  for (let i = 1; i < signal.length; i++) signal[i - 1] = signal[i] - signal[i - 1] || 0;
  return signal.subarray(0, -1);
}
