import { useMemo } from 'react';
import type { StudyEvent } from '../../shared/study.ts';
import { useEvents } from '../state/events.ts';
import { useReview } from '../state/review.ts';
import { type EventFilter, listed } from '../state/event-filter.ts';
import { oncePerList } from '../state/event-index.ts';

const listingsOf = oncePerList(() => new WeakMap<EventFilter, StudyEvent[]>());

/** The events that pass the list's filter, in its order. */
export function useListedEvents(): StudyEvent[] {
  const { events } = useEvents();
  const filter = useReview((review) => review.filter);
  const listings = listingsOf(events);
  if (!listings.has(filter)) listings.set(filter, listed(events, filter));
  return listings.get(filter)!;
}

export function useSelectedEvent(): StudyEvent | undefined {
  const { events } = useEvents();
  const selectedId = useReview((review) => review.selectedId);
  return useMemo(
    () => (selectedId === null ? undefined : events.find(({ id }) => id === selectedId)),
    [events, selectedId],
  );
}
