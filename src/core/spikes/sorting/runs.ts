/** Which of the events to be sorted belong to a seizure or a run. */
import type { JobContext } from '../../analysis.ts';
import { type EegEvent, intersectSpans, mergeSpans, type Span, totalSeconds } from '../../eeg/events.ts';
import type { Reading } from '../../eeg/reading.ts';
import type { Recording } from '../../eeg/recording.ts';
import { patternsOf } from '../../reading/reading-of.ts';
import { holders } from '../rates.ts';

/** Without a kept reading, a recording longer than this is read only where its events crowd. */
const LONGEST_READ_WHOLE_SECONDS = 2 * 3600;
/** The slowest run that the ACNS names: six discharges at 0.5 Hz. */
const CROWD = { events: 6, seconds: 10 };
/** A run is judged against the EEG around it. */
const SURROUNDING_SECONDS = 120;

/** The seizures and runs that may hold any of `events`, which are in time order. */
export function runsAround(
  events: readonly Span[],
  { recording, reading }: { recording: Recording; reading?: Reading },
  context: JobContext,
): Promise<EegEvent[]> {
  const isLong = totalSeconds(recording.segments) > LONGEST_READ_WHOLE_SECONDS;
  const segments = isLong ? intersectSpans(recording.segments, crowdsOf(events)) : recording.segments;
  return patternsOf({ recording: { ...recording, segments }, reading }, context);
}

/** `events` are in time order. */
export function areInRuns(events: readonly Span[], patterns: readonly Span[]): boolean[] {
  const onsets = events.map(({ onset }) => onset);
  return holders(onsets, mergeSpans(patterns)).map(Boolean);
}

/**
 * Gathers the groups that lie mostly in one kind of seizure or run: its discharges wax, wane and shift, and are still
 * one pattern. Where runs on the two sides overlap, a group goes with that of its own side. The most typical group
 * comes first: the largest that has the run's side.
 */
export function gatheredByRun<Member>(
  groups: readonly Member[][],
  runs: readonly (EegEvent & { side?: string })[],
  spansOf: (group: Member[]) => Span[],
  sideOf: (group: Member[]) => string | null,
): Member[][][] {
  const kinds = [...Map.groupBy(runs, ({ label, side }) => `${label} ${side}`).values()];
  const placed = groups.map((group) => {
    const holding = kinds.filter(
      (same) => areInRuns(spansOf(group), same).filter(Boolean).length > group.length / 2,
    );
    const side = holding.length > 0 && sideOf(group);
    const own = holding.find(([run]) => run.side === side);
    return { group, kind: own ?? holding[0] ?? group, agreement: Number(Boolean(own)) };
  });
  return [...Map.groupBy(placed, ({ kind }) => kind).values()].map((same) =>
    same
      .sort((a, b) => b.agreement - a.agreement || b.group.length - a.group.length)
      .map(({ group }) => group),
  );
}

function crowdsOf(events: readonly Span[]): Span[] {
  return events
    .filter(({ onset }, index) => events[index + CROWD.events - 1]?.onset - onset <= CROWD.seconds)
    .map(({ onset }) => ({ onset: onset - SURROUNDING_SECONDS, duration: 2 * SURROUNDING_SECONDS }));
}
