/** One patient's measures across recordings (beyond the papers). */
import type { EegEvent } from '../eeg/events.ts';
import { burdenOf } from '../gpfa/burden.ts';

/** What a reader has confirmed, apart from detections that nobody has judged. */
export interface Tally {
  confirmed: number;
  unreviewed: number;
}

/** A measure is null where it was never looked for, which is not the same as zero. */
export interface FollowUpPoint {
  recordingId: string;
  name: string;
  startTime: string | null;
  recordedSeconds: number;
  spikesPerHour: Tally | null;
  gpfaSecondsPerHour: Tally | null;
  alpha: { probability: number; reference: string } | null;
  dominantHz: { left: number | null; right: number | null } | null;
}

export function tallyOf(
  events: Record<keyof Tally, readonly EegEvent[]>,
  recordedSeconds: number,
  measure: 'perHour' | 'secondsPerHour',
): Tally {
  const [confirmed, unreviewed] = [events.confirmed, events.unreviewed].map(
    (own) => burdenOf(own, recordedSeconds)[measure],
  );
  return { confirmed, unreviewed };
}
