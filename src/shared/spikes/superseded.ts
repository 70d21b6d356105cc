import { type EegEvent, endOf } from '../../core/eeg/events.ts';
import { namesDischarge } from '../../core/spikes/labels.ts';
import { LONGEST_MARK_SECONDS } from '../../core/spikes/marks.ts';
import { SAME_DISCHARGE_SECONDS } from '../../core/spikes/search.ts';
import type { StudyEvent } from '../study.ts';

function isDischarge({ label, duration }: EegEvent): boolean {
  return duration <= LONGEST_MARK_SECONDS && namesDischarge(label);
}

/** The undecided proposal of the discharge that a reader now marks. Left there, it would be counted a second time. */
export function supersededBy(mark: EegEvent, events: readonly StudyEvent[]): StudyEvent | undefined {
  if (!isDischarge(mark)) return undefined;
  const distance = ({ onset }: StudyEvent): number => Math.max(mark.onset - onset, onset - endOf(mark), 0);
  return events
    .filter(
      (event) =>
        event.status === 'proposed' && distance(event) <= SAME_DISCHARGE_SECONDS && isDischarge(event),
    )
    .sort((a, b) => distance(a) - distance(b))[0];
}
