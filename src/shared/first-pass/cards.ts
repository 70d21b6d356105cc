/** What a reader is asked to decide on opening a study. */
import type { Span } from '../../core/eeg/events.ts';
import type { Pattern } from '../../core/patterns/pattern.ts';
import { isDecidedWhole, statusOfWhole } from '../findings/decisions.ts';
import type { Finding } from '../findings/finding.ts';
import type { LineEdit } from '../findings/letter.ts';
import { byUrgency } from '../findings/urgency.ts';
import { findingName } from '../findings/wording.ts';
import { capitalised, formatDuration, formatNumber } from '../format.ts';
import { seizureSide } from '../patterns/wording.ts';
import type { StudyEvent } from '../study.ts';
import { elapsedText } from '../time.ts';

export interface FindingCard {
  key: string;
  kind: Finding['kind'];
  title: string;
  facts: string;
  /** Its proposals, the best example first. */
  eventIds: number[];
  /** The moments that its mean is taken over; none where it has no waves to line up. */
  averaged: Span[];
  /** Set for a finding that has no events, and is decided as a whole. */
  whole?: Finding;
}

/** Each seizure has a card of its own, as none should be accepted unseen. Events that a reader marked need no decision. */
export function cardsOf(
  findings: readonly Finding[],
  events: readonly StudyEvent[],
  patterns: readonly Pattern[],
  timeText: (seconds: number) => string = elapsedText,
): FindingCard[] {
  const byId = new Map(events.map((event) => [event.id, event]));
  const measured = new Map(patterns.map((pattern) => [pattern.onset, pattern]));
  const wavesOf = (runs: readonly StudyEvent[]): Span[] =>
    runs
      .flatMap(({ onset }) => measured.get(onset)?.discharges ?? [])
      .map((onset) => ({ onset, duration: 0 }));

  return byUrgency(findings).flatMap((finding): FindingCard[] => {
    const { id, kind, terms, facts } = finding;
    const own = finding.eventIds
      .flatMap((eventId) => byId.get(eventId) ?? [])
      .filter(({ status }) => status !== 'marked');
    if (kind === 'seizure') {
      return own.map((event) => ({
        key: `${id} ${event.id}`,
        kind,
        title: `Possible seizure at ${timeText(event.onset)}`,
        facts: seizureFacts(event, measured.get(event.onset)),
        eventIds: [event.id],
        averaged: wavesOf([event]),
      }));
    }
    const whole = isDecidedWhole(finding) ? finding : undefined;
    if (own.length === 0 && !whole) return [];
    const best = own.toSorted((a, b) => (b.score ?? 0) - (a.score ?? 0));
    return [
      {
        key: id,
        kind,
        title: capitalised(findingName(finding)),
        facts: [terms.incidence ?? terms.prevalence, ...facts].filter(Boolean).join(' · '),
        eventIds: best.map((event) => event.id),
        averaged:
          kind === 'discharges' ? own.map(({ onset, duration }) => ({ onset, duration })) : wavesOf(own),
        whole,
      },
    ];
  });
}

const STAND_IN = {
  id: -1,
  origin: 'analysis',
  author: '',
  comment: '',
  runId: null,
  proposalSet: null,
} as const;

/** A card's events as they now stand. For a finding without any, its example stands in as the only one. */
export function eventsOfCard(
  { eventIds, whole }: FindingCard,
  byId: ReadonlyMap<number, StudyEvent>,
  edits?: readonly LineEdit[],
): StudyEvent[] {
  if (!whole) return eventIds.flatMap((id) => byId.get(id) ?? []);
  const { example = { onset: 0, duration: 0 }, label, electrodes } = whole;
  const channels = electrodes.length > 0 ? electrodes : undefined;
  return [{ ...STAND_IN, ...example, label, channels, status: statusOfWhole(whole, edits) }];
}

function seizureFacts({ duration, channels }: StudyEvent, pattern: Pattern | undefined): string {
  return [
    formatDuration(Math.round(duration)),
    pattern && `${seizureSide(pattern)}, ${pattern.morphology} at ${formatNumber(pattern.frequencyHz)} Hz`,
    channels && `largest at ${channels.join(', ')}`,
  ]
    .filter(Boolean)
    .join(' · ');
}

/** Nearer examples would show the same stretch of EEG. */
const EXAMPLES_APART_SECONDS = 2;

/** The first `count` of events that come best first, from different moments as far as there are any. */
export function examplesOf(events: readonly StudyEvent[], count: number): StudyEvent[] {
  const apart: StudyEvent[] = [];
  for (const event of events) {
    if (apart.length === count) return apart;
    if (apart.every(({ onset }) => Math.abs(onset - event.onset) >= EXAMPLES_APART_SECONDS))
      apart.push(event);
  }
  return [...new Set([...apart, ...events])].slice(0, count);
}

/** The time lines that have something left to decide, the most urgent first, each with its findings of that sort. */
export function undecidedByTimeline(findings: readonly Finding[]): Map<string, Finding[]> {
  const undecided = byUrgency(findings).filter(
    ({ state, counts, recordingId }) => (counts?.proposed || state === 'proposed') && recordingId,
  );
  return Map.groupBy(undecided, ({ recordingId }) => recordingId!);
}

/**
 * What one key decides: those still proposed, or all that were decided alike, to change one's mind. It never overturns
 * what was decided one by one.
 */
export function toDecide(events: readonly StudyEvent[]): readonly StudyEvent[] {
  const areAlike = events.every(({ status }) => status === events[0].status);
  return areAlike ? events : events.filter(({ status }) => status === 'proposed');
}
