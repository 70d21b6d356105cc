import type { Span } from '../../core/eeg/events.ts';
import { isConfirmed, type StudyEvent } from '../../shared/study.ts';
import type { Choice } from '../ui/fields.tsx';

export type Scope = 'confirmed' | 'undecided too' | 'all' | 'none';

export const SCOPES: Record<Scope, Choice<Scope>> = {
  confirmed: { value: 'confirmed', label: 'Marked and accepted' },
  'undecided too': { value: 'undecided too', label: 'Also proposed' },
  all: { value: 'all', label: 'Also proposed and rejected' },
  none: { value: 'none', label: 'None' },
};

export function inScope(events: readonly StudyEvent[], scope: Scope): StudyEvent[] {
  if (scope === 'none') return [];
  return events.filter(
    (event) =>
      isConfirmed(event) || scope === 'all' || (scope === 'undecided too' && event.status === 'proposed'),
  );
}

/** For a file with no column for the status, where a proposal must not pass for a reader's finding. */
export function labelWithStatus(event: StudyEvent): string {
  return isConfirmed(event) ? event.label : `${event.label} (${event.status})`;
}

/** The events that start inside a span, timed from its start. */
export function timedFrom<Event extends Span>(events: readonly Event[], span: Span): Event[] {
  return events
    .map((event) => ({ ...event, onset: event.onset - span.onset }))
    .filter(({ onset }) => onset >= 0 && onset < span.duration);
}
