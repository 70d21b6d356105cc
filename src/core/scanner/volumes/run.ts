import type { Span } from '../../eeg/events.ts';

/** One unbroken stretch of scanning. Its span is that of the artefact, which markers give only roughly. */
export interface ScanRun extends Span {
  /** Of every volume, to a fraction of a sample. */
  onsets: number[];
  trSeconds: number;
  sliceHz: number | null;
  /** The label of the markers that timed it, or null when the artefact did. */
  marker: string | null;
  /** How many of the first volumes come before the first marker. */
  dummies: number;
}

/** With fewer, an average holds too much of the EEG to be subtracted from it. */
export const FEWEST_VOLUMES = 5;
