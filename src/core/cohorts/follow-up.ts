/** One patient's measures across recordings (beyond the papers). */
import { type EegEvent, mergeSpans, type Span, totalSeconds } from '../eeg/events.ts';
import { burdenOf } from '../gpfa/burden.ts';

/** The scraps of time around a run give no rate. */
const SHORTEST_SECONDS = 10;

/** What a reader has confirmed, apart from detections that nobody has judged. */
export interface FollowUpRates {
  confirmed: number;
  unreviewed: number;
}

/** A measure is null where it was never looked for, which is not the same as zero. */
export interface FollowUpPoint {
  recordingId: string;
  name: string;
  startTime: string | null;
  recordedSeconds: number;
  /** Outside artefact, seizures and runs, as far as those have been looked for. */
  searchedSeconds: number;
  spikesPerHour: FollowUpRates | null;
  gpfaSecondsPerHour: FollowUpRates | null;
  alpha: { probability: number; reference: string } | null;
  dominantHz: { left: number | null; right: number | null } | null;
}

/** As in the report, an event amid artefact counts, and one in a seizure or run does not. Null when no time is left. */
export function tallyOf(
  events: Record<keyof FollowUpRates, readonly EegEvent[]>,
  { searched, isInRun }: { searched: readonly Span[]; isInRun(seconds: number): boolean },
  measure: 'perHour' | 'secondsPerHour',
): FollowUpRates | null {
  const outside = [events.confirmed, events.unreviewed].map((own) =>
    own.filter(({ onset }) => !isInRun(onset)),
  );
  const searchedSeconds = totalSeconds(mergeSpans([...searched, ...outside.flat()]));
  if (searchedSeconds < SHORTEST_SECONDS) return null;
  const [confirmed, unreviewed] = outside.map((own) => burdenOf(own, searchedSeconds)[measure]);
  return { confirmed, unreviewed };
}
