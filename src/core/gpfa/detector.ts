/** What the two GPFA detectors have in common. */
import type { EegEvent } from '../eeg/events.ts';

export interface GpfaEvent extends EegEvent {
  score: number;
  /** The robust detector measures these three. The amplitude is peak to peak, at `electrode`. */
  frequencyHz?: number;
  amplitudeUv?: number;
  electrode?: string;
  /** Set at the start of a seizure, to which it belongs and not to the burden. */
  opensSeizure?: true;
  /** Present when marks were given. */
  matchesMark?: boolean;
}

/** A recording that has been scored, and can be thresholded at any level from 0 to 1. */
export interface GpfaScores {
  thresholdAt(level: number): number;
  eventsAt(level: number): GpfaEvent[];
  /** The highest score in each of equal steps along the whole time line; NaN where nothing was analysed. */
  peaks(rateHz: number): Float32Array;
}

/** Events closer than this are one burst (Omidvarnia 2020, section 2.4.1). */
export const MERGE_SECONDS = 0.5;
