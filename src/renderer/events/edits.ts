/** Edits of one event or many, each a single step of Undo. */
import type { EegEvent } from '../../core/eeg/events.ts';
import { classNameOf } from '../../core/spikes/labels.ts';
import type { EventEdit } from '../../shared/api/events.ts';
import { counted } from '../../shared/format.ts';
import type { EventStatus, StudyEvent } from '../../shared/study.ts';

export type Decision = Exclude<EventStatus, 'marked'>;

const VERBS: Record<Decision, string> = { accepted: 'Accept', rejected: 'Reject', proposed: 'Reopen' };

export function isDetection({ status }: StudyEvent): boolean {
  return status !== 'marked';
}

function named(events: readonly StudyEvent[]): string {
  return events.length === 1 ? events[0].label : counted(events.length, 'event');
}

export function decided(events: readonly StudyEvent[], status: Decision): EventEdit {
  return {
    description: `${VERBS[status]} ${named(events)}`,
    update: events.map(({ id }) => ({ id, status })),
  };
}

/** For a search's proposal that has been deleted from the events, and that only a decision takes out of the report. */
export function decidedAnew({ onset, duration, label, channels }: EegEvent, status: Decision): EventEdit {
  return {
    description: `${VERBS[status]} ${classNameOf(label)}`,
    origin: 'analysis',
    add: [{ onset, duration, label, channels, status }],
  };
}

export function relabelled(events: readonly StudyEvent[], label: string): EventEdit {
  return {
    description: `Relabel ${named(events)} as ${label}`,
    update: events.map(({ id }) => ({ id, label })),
  };
}

export function removed(events: readonly StudyEvent[]): EventEdit {
  return { description: `Delete ${named(events)}`, remove: events.map(({ id }) => id) };
}
