/** Which of the events to be sorted belong to a seizure or a run. */
import type { JobContext } from '../../analysis.ts';
import { endOf, intersectSpans, mergeSpans, type Span, totalSeconds } from '../../eeg/events.ts';
import type { Reading } from '../../eeg/reading.ts';
import type { Recording } from '../../eeg/recording.ts';
import { patternsOf } from '../../reading/reading-of.ts';

/** Without a kept reading, a recording longer than this is read only where its events crowd. */
const LONGEST_READ_WHOLE_SECONDS = 2 * 3600;
/** The slowest run that the ACNS names: six discharges at 0.5 Hz. */
const CROWD = { events: 6, seconds: 10 };
/** A run is judged against the EEG around it. */
const SURROUNDING_SECONDS = 120;

/** `events` are in time order. */
export async function areInRuns(
  events: readonly Span[],
  { recording, reading }: { recording: Recording; reading?: Reading },
  context: JobContext,
): Promise<boolean[]> {
  const isLong = totalSeconds(recording.segments) > LONGEST_READ_WHOLE_SECONDS;
  const segments = isLong ? intersectSpans(recording.segments, crowdsOf(events)) : recording.segments;
  const patterns = await patternsOf({ recording: { ...recording, segments }, reading }, context);
  const runs = mergeSpans(patterns);
  let at = 0;
  return events.map(({ onset }) => {
    while (at < runs.length && endOf(runs[at]) < onset) at++;
    return at < runs.length && runs[at].onset <= onset;
  });
}

function crowdsOf(events: readonly Span[]): Span[] {
  return events
    .filter(({ onset }, index) => events[index + CROWD.events - 1]?.onset - onset <= CROWD.seconds)
    .map(({ onset }) => ({ onset: onset - SURROUNDING_SECONDS, duration: 2 * SURROUNDING_SECONDS }));
}
