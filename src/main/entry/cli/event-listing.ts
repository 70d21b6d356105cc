import type { EegEvent } from '../../../core/eeg/events.ts';
import { textTable } from './command.ts';

const MOST_LISTED = 20;

/** The first events as a table, for a readable summary. */
export function eventListing(events: readonly EegEvent[]): string {
  if (events.length === 0) return '';
  const rows = events
    .slice(0, MOST_LISTED)
    .map(({ onset, duration, label }) => [onset.toFixed(3), duration.toFixed(3), label]);
  const more =
    events.length > MOST_LISTED ? `\n… and ${events.length - MOST_LISTED} more; --json lists them all.` : '';
  return textTable([['Onset (s)', 'Duration (s)', 'Label'], ...rows]) + more;
}
