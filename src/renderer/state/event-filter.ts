import { LABELS } from '../../core/eeg/events.ts';
import { DUMMY_VOLUME, isScannerLabel } from '../../core/scanner/volumes/markers.ts';
import { classLabel } from '../../core/spikes/labels.ts';
import { type EventStatus, isConfirmed, type StudyEvent } from '../../shared/study.ts';
import { oncePerList } from './event-index.ts';

export interface EventOrder {
  by: 'time' | 'label' | 'electrode' | 'score';
  isDescending: boolean;
}

const BY_TIME: EventOrder = { by: 'time', isDescending: false };

export interface EventFilter {
  /** Sought in the label, comment, reader and channels. */
  text: string;
  label: string | null;
  status: EventStatus | 'confirmed' | null;
  order: EventOrder;
  /** Whether the page, too, shows only what the list does. */
  onPage: boolean;
}

export const NO_FILTER: EventFilter = { text: '', label: null, status: null, order: BY_TIME, onPage: false };

export function matcherFor({ text, label, status }: EventFilter): (event: StudyEvent) => boolean {
  const sought = text.trim().toLowerCase();
  const holds = (words: string): boolean => words.toLowerCase().includes(sought);
  return (event) =>
    (label === null || event.label === label) &&
    (status === null || (status === 'confirmed' ? isConfirmed(event) : event.status === status)) &&
    (sought === '' ||
      holds(event.label) ||
      holds(event.comment) ||
      holds(event.author) ||
      (event.channels?.some(holds) ?? false));
}

/** A handful of annotations that mention the scanner are notes, and not its markers. */
const FEWEST_TIMING_MARKS = 20;

/** The labels of heartbeats and scanner volumes, which come every second or two and would bury the findings. */
export function timingLabels(events: readonly StudyEvent[]): Set<string> {
  const isTiming = ([label, count]: [string, number]): boolean =>
    [DUMMY_VOLUME, LABELS.volume].includes(label) ||
    (count >= FEWEST_TIMING_MARKS &&
      (label === LABELS.heartbeat || (isScannerLabel(label) && !/wave|vertex|spike|sharp/i.test(label))));
  return new Set(
    labelCounts(events)
      .filter(isTiming)
      .map(([label]) => label),
  );
}

/** Timing marks are listed only when they are asked for by label or by search. */
export function listed(events: readonly StudyEvent[], filter: EventFilter): StudyEvent[] {
  const matches = matcherFor(filter);
  const unlisted = timingLabels(filter.label === null && filter.text.trim() === '' ? events : []);
  const kept = events.filter((event) => !unlisted.has(event.label) && matches(event));
  return isInTimeOrder(filter) ? kept : sorted(kept, filter.order);
}

export function isInTimeOrder({ order }: EventFilter): boolean {
  return order.by === 'time' && !order.isDescending;
}

const SORT_KEYS: Record<EventOrder['by'], (event: StudyEvent) => string | number | undefined> = {
  time: ({ onset }) => onset,
  label: ({ label }) => label,
  electrode: ({ channels }) => channels?.[0],
  score: ({ score }) => score,
};

/** Equals stay in order of time, and events without the value come last either way. */
function sorted(events: readonly StudyEvent[], { by, isDescending }: EventOrder): StudyEvent[] {
  const groups = Map.groupBy(events, SORT_KEYS[by]);
  const words = new Intl.Collator('en', { numeric: true });
  const keys = [...groups.keys()]
    .filter((key) => key !== undefined)
    .sort((a, b) => (typeof a === 'number' ? a - Number(b) : words.compare(a, String(b))));
  return [...(isDescending ? keys.reverse() : keys), undefined].flatMap((key) => groups.get(key) ?? []);
}

/** Each label with its count, the commonest first. */
export const labelCounts = oncePerList((events): readonly [label: string, count: number][] => {
  const counts = new Map<string, number>();
  for (const { label } of events) counts.set(label, (counts.get(label) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]);
});

/** The label that a typed name stands for: that of the class which is shown by this name, or else the name itself. */
export function labelNamed(name: string, events: readonly StudyEvent[]): string {
  return labelCounts(events).some(([label]) => label === classLabel(name)) ? classLabel(name) : name;
}
