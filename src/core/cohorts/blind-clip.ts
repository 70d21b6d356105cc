/** The EEG that a rater sees, with nothing in it that tells one recording from another. */
import { resampled } from '../eeg/derived.ts';
import type { Span } from '../eeg/events.ts';
import { averagedLeads, leadsOf } from '../eeg/leads.ts';
import { memoryRecording } from '../eeg/memory-recording.ts';
import { allChannels, type Recording } from '../eeg/recording.ts';
import { scalpChannels } from '../eeg/scalp.ts';
import { InputError } from '../errors.ts';

/** Hu 2023, section 4.2.6. */
export const CLIP = { beforeSeconds: 2, seconds: 15 };
/** Lets the display filters settle outside the clip. */
const MARGIN_SECONDS = 5;
const RATE_HZ = 200;

export function clipAround({ onset }: Pick<Span, 'onset'>): Span {
  return { onset: onset - CLIP.beforeSeconds, duration: CLIP.seconds };
}

/**
 * A recording of its own, in which every event lies at the same time. The file's labels, extra channels, reference
 * and sampling rate could each betray a site and so a group; all clips have the 10-20 electrodes at one rate.
 */
export function blindClip(
  recording: Recording,
  event: Span,
): { clip: Recording; shown: Span; eventOnset: number } {
  const leads = leadsOf(recording.channels, scalpChannels(recording.channels));
  if (leads.length === 0) throw new InputError('The recording has none of the 10-20 electrodes.');
  const eeg = averagedLeads(resampled(recording, RATE_HZ), leads);
  const start = Math.round((clipAround(event).onset - MARGIN_SECONDS) * RATE_HZ);
  const signals = eeg.read(allChannels(eeg), start, (CLIP.seconds + 2 * MARGIN_SECONDS) * RATE_HZ);
  return {
    clip: memoryRecording(eeg.channels, signals.map(heldOverGaps)),
    shown: { onset: MARGIN_SECONDS, duration: CLIP.seconds },
    eventOnset: MARGIN_SECONDS + CLIP.beforeSeconds,
  };
}

/** A margin may reach past the recording's edge, and a filter would spread its NaN over the clip. */
function heldOverGaps(signal: Float32Array): Float32Array {
  let last = signal.find(Number.isFinite) ?? 0;
  return signal.map((value) => (Number.isNaN(value) ? last : (last = value)));
}
