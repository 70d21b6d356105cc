import { type EegEvent, LABELS, type Span } from '../eeg/events.ts';
import type { PatternSide } from './field.ts';

/** What the cycles look like. Only a seizure can be `rhythmic activity`: faster than delta, or too changeable to name. */
export type Morphology = 'spike-and-wave' | 'periodic discharges' | 'rhythmic delta' | 'rhythmic activity';

export type PatternLabel = (typeof LABELS)['seizure' | 'spikeAndWave' | 'lpd' | 'gpd' | 'lrda' | 'grda'];

/** A possible seizure, or a run. */
export interface Pattern extends EegEvent {
  label: PatternLabel;
  /** From 0 to 1, for ordering the review; not a probability for this patient. */
  score: number;
  /** The electrodes where it is largest, the largest first. */
  channels: string[];
  frequencyHz: number;
  side: PatternSide;
  morphology: Morphology;
  /** Its discharges or waves: the time of each, where they could be told apart. */
  discharges: number[];
  /** The rest are a seizure's: the criterion that it meets, and how it begins. */
  criterion?: 'rate' | 'evolution';
  firstChannels?: string[];
  firstFrequencyHz?: number;
}

/** A pattern before its EEG has been read again for its field. `cycles` is missing where they could not be told apart. */
export type PatternOutline = Omit<Pattern, 'channels' | 'frequencyHz' | 'side'> & {
  cycles?: { hz: number; side: PatternSide };
};

export function runLabel(morphology: Morphology, side: PatternSide): PatternLabel {
  if (morphology === 'spike-and-wave') return LABELS.spikeAndWave;
  if (morphology === 'periodic discharges') return side === 'generalised' ? LABELS.gpd : LABELS.lpd;
  return side === 'generalised' ? LABELS.grda : LABELS.lrda;
}

/** Goes with every result. */
export const NO_SEIZURE_CAUTION =
  'Finding no seizure does not rule one out: the search misses brief, low-voltage and deep seizures, and those hidden by muscle. Read the EEG itself.';

const SHOWN_SECONDS = { before: 5, from: 12, after: 2 };

/** What is shown of a pattern: its onset, with the seconds before it. */
export function onsetSpan({ onset, duration }: Span): Span {
  const { before, from, after } = SHOWN_SECONDS;
  const start = Math.max(0, onset - before);
  return { onset: start, duration: onset - start + Math.min(from, duration + after) };
}
