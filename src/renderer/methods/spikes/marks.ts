import { LABELS, type Span } from '../../../core/eeg/events.ts';
import { classLabel, namesDischarge } from '../../../core/spikes/labels.ts';
import { LONGEST_MARK_SECONDS } from '../../../core/spikes/marks.ts';
import type { SpikeInput } from '../../../core/spikes/spikes.analysis.ts';
import { isConfirmed, type StudyEvent } from '../../../shared/study.ts';
import { oncePerList } from '../../state/event-index.ts';

export function isMark(event: StudyEvent): boolean {
  return isConfirmed(event) && event.duration <= LONGEST_MARK_SECONDS;
}

/** The events that a search could start from. Review asks on every page, so this is worked out once for each edit. */
export const marksByLabel = oncePerList((events) => Map.groupBy(events.filter(isMark), ({ label }) => label));

/** The discharges of a label that the reader rejected, and those that sorting has renamed since. */
export function rejectedOf(events: readonly StudyEvent[], label: string): Span[] {
  return events
    .filter(({ status, duration }) => status === 'rejected' && duration <= LONGEST_MARK_SECONDS)
    .filter(
      (event) => event.label === label || (label === LABELS.spike && event.label.startsWith(classLabel(''))),
    )
    .map(({ onset, duration }) => ({ onset, duration }));
}

/** What a search without marks learns from. */
export function candidatesInput(events: readonly StudyEvent[], label: string): SpikeInput {
  const accepted = events.filter(
    (event) => isMark(event) && (event.label === label || namesDischarge(event.label)),
  );
  return {
    label,
    accepted: accepted.map(({ onset, duration }) => ({ onset, duration })),
    rejected: rejectedOf(events, label),
  };
}

/** The marks and rejections of one label, without what only the study knows of them. */
export function searchInput(events: readonly StudyEvent[], label: string): SpikeInput {
  const marks = marksByLabel(events).get(label) ?? [];
  return {
    marks: marks.map(({ onset, duration }) => ({ onset, duration, label })),
    rejected: rejectedOf(events, label),
  };
}
