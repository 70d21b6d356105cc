/** Brings any recording to one footing: the 10-20 electrodes against their average, at one rate and band. */
import { bandPassed, resampled } from '../eeg/derived.ts';
import { averagedLeads, type Lead } from '../eeg/leads.ts';
import type { Recording } from '../eeg/recording.ts';

export const RATE_HZ = 128;
/** Varatharajah 2021, "EEG preprocessing". */
const BAND = { lowHz: 1, highHz: 45 };
const FILTER_ORDER = 8;

/** Every channel at the working rate and in the working band. */
export function conditioned(recording: Recording): Recording {
  return bandPassed(resampled(recording, RATE_HZ), FILTER_ORDER, BAND);
}

export function leadSignals(recording: Recording, leads: readonly Lead[]): Recording {
  return averagedLeads(conditioned(recording), leads);
}
