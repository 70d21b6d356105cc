import { type EventStatus, isConfirmed, type StudyEvent } from '../../../../shared/study.ts';

export interface EventFilter {
  /** Sought in the label, comment, reader and channels. */
  text: string;
  label: string | null;
  status: EventStatus | 'confirmed' | null;
  byScore: boolean;
  /** Whether the page, too, shows only what the list does. */
  onPage: boolean;
}

export const NO_FILTER: EventFilter = { text: '', label: null, status: null, byScore: false, onPage: false };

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

export function listed(events: readonly StudyEvent[], filter: EventFilter): StudyEvent[] {
  const kept = events.filter(matcherFor(filter));
  const scoreOf = ({ score = -Number.MAX_VALUE }: StudyEvent): number => score;
  return filter.byScore ? kept.sort((a, b) => scoreOf(b) - scoreOf(a)) : kept;
}

/** Each label with its count, in alphabetical order. */
export function labelCounts(events: readonly StudyEvent[]): [label: string, count: number][] {
  const counts = new Map<string, number>();
  for (const { label } of events) counts.set(label, (counts.get(label) ?? 0) + 1);
  return [...counts].sort(([a], [b]) => a.localeCompare(b));
}
