import { meanOver } from '../dsp/band-power.ts';
import type { EegEvent } from '../eeg/events.ts';
import { type Recording, sampleRange } from '../eeg/recording.ts';
import { InputError } from '../errors.ts';
import { BURST_RATE_HZ } from './stockwell.ts';
import { type Preparation, preparedEeg, whitenedWindow } from './whitened.ts';
import { namesOf } from '../eeg/working-eeg.ts';

export interface BurstImage {
  /** The window's edges, in seconds from the burst's onset. */
  from: number;
  to: number;
  /** Stockwell magnitudes from 1 to 50 Hz. */
  rows: Float32Array[];
}

const CONTEXT_SECONDS = 0.5;
const LONGEST_SECONDS = 10;
const MOST_COLUMNS = 160;

/** The time-frequency image of one burst at its own electrode, with a little on each side. */
export function burstImage(
  recording: Recording,
  preparation: Preparation,
  burst: Omit<EegEvent, 'label'>,
): BurstImage {
  const eeg = preparedEeg(recording, preparation);
  const channel = namesOf(eeg.channels).indexOf(burst.channels?.[0] ?? '');
  if (channel < 0)
    throw new InputError("This burst's electrode is no longer usable. Run the analysis again.");
  const duration = Math.min(burst.duration, LONGEST_SECONDS) + 2 * CONTEXT_SECONDS;
  const { start, end } = sampleRange({ onset: burst.onset - CONTEXT_SECONDS, duration }, BURST_RATE_HZ);
  const step = Math.ceil((end - start) / MOST_COLUMNS);
  const columns = Math.ceil((end - start) / step);
  const rows = whitenedWindow(eeg, [channel], start, start + columns * step)
    .image(0)
    .map((row) => new Float32Array(columns).map((_, at) => meanOver(row, at * step, (at + 1) * step)));
  return { from: -CONTEXT_SECONDS, to: (columns * step) / BURST_RATE_HZ - CONTEXT_SECONDS, rows };
}
