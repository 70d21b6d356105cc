/** The counts of a finding's events. */
import { endOf, mergeSpans, type Span } from '../../core/eeg/events.ts';
import { formatNumber } from '../format.ts';
import type { EventStatus, StudyEvent } from '../study.ts';
import type { Finding, FindingCounts } from './finding.ts';

/** An event, or something found that is not listed as one. */
interface Countable extends Span {
  status: EventStatus;
  event?: StudyEvent;
}

interface FindingTally<M> {
  /** The confirmed members or, where there are none, the proposed ones. */
  described: M[];
  common: Pick<Finding, 'state' | 'eventIds' | 'confirmedBy' | 'remarks'> & { counts: FindingCounts };
}

export function asCountable(event: StudyEvent): Countable & { event: StudyEvent } {
  return { onset: event.onset, duration: event.duration, status: event.status, event };
}

export function tally<M extends Countable>(members: readonly M[]): FindingTally<M> {
  const {
    marked = [],
    accepted = [],
    proposed = [],
    rejected = [],
  } = Object.groupBy(members, ({ status }) => status);
  const confirmed = members.filter(({ status }) => status === 'marked' || status === 'accepted');
  const imported = marked.filter(({ event }) => event?.origin === 'file').length;
  const readers = confirmed.flatMap(({ event }) => (event?.origin !== 'file' && event?.author) || []);
  const are = (count: number): string => (count === 1 ? 'is' : 'are');
  const remarks = [
    imported > 0 &&
      `${imported === confirmed.length ? 'As' : `${formatNumber(imported)} of them as`} marked in the file or an imported list.`,
    confirmed.length > 0 &&
      proposed.length > 0 &&
      `Another ${formatNumber(proposed.length)} ${are(proposed.length)} only proposed.`,
  ];
  return {
    described: confirmed.length > 0 ? confirmed : proposed,
    common: {
      state: confirmed.length > 0 ? 'confirmed' : proposed.length > 0 ? 'proposed' : 'rejected',
      counts: {
        marked: marked.length,
        accepted: accepted.length,
        proposed: proposed.length,
        rejected: rejected.length,
        imported,
        withinRuns: 0,
      },
      eventIds: members.flatMap(({ event }) => event?.id ?? []),
      confirmedBy: [...new Set(readers)],
      remarks: remarks.filter((remark) => remark !== false),
    },
  };
}

/** Tells whether a moment lies in any of the spans. */
export function withinTest(spans: readonly Span[]): (seconds: number) => boolean {
  const merged = mergeSpans(spans);
  return (seconds) => {
    let [low, high] = [0, merged.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (endOf(merged[middle]) < seconds) low = middle + 1;
      else high = middle;
    }
    return merged[low]?.onset <= seconds;
  };
}

export function longest<S extends Span>(spans: readonly S[]): S | undefined {
  return spans.reduce<S | undefined>(
    (best, span) => (best && best.duration >= span.duration ? best : span),
    undefined,
  );
}

export function spanOf(span: Span | undefined): Span | undefined {
  return span && { onset: span.onset, duration: span.duration };
}

/** The few discharges in less time than this around a run are its own first and last. */
const SHORTEST_BETWEEN_RUNS_SECONDS = 60;

/** Whether a finding's events are those of seizures and runs, and say nothing of the time between them. */
export function belongsToRuns({ counts, occurrence }: Pick<Finding, 'counts' | 'occurrence'>): boolean {
  const { count = 1, searchedSeconds = Infinity } = occurrence ?? {};
  const within = counts?.withinRuns ?? 0;
  return within > 0 && (count === 0 || (within > count && searchedSeconds < SHORTEST_BETWEEN_RUNS_SECONDS));
}
