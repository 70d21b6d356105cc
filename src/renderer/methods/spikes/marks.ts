import { LONGEST_MARK_SECONDS } from '../../../core/spikes/marks.ts';
import type { SpikeInput } from '../../../core/spikes/spikes.analysis.ts';
import { isConfirmed, type StudyEvent } from '../../../shared/study.ts';
import { oncePerList } from '../../state/event-index.ts';

export function isMark(event: StudyEvent): boolean {
  return isConfirmed(event) && event.duration <= LONGEST_MARK_SECONDS;
}

/** The events that a search could start from. Review asks on every page, so this is worked out once for each edit. */
export const marksByLabel = oncePerList((events) => Map.groupBy(events.filter(isMark), ({ label }) => label));

/** The marks of one label, without what only the study knows of them. */
export function searchInput(events: readonly StudyEvent[], label: string): SpikeInput {
  const marks = marksByLabel(events).get(label) ?? [];
  return { marks: marks.map(({ onset, duration }) => ({ onset, duration, label })) };
}
