import { LABELS } from '../../core/eeg/events.ts';
import type { Cleaning } from '../../core/scanner/cleaning.ts';
import { isConfirmed, type StudyEvent } from '../study.ts';

export function heartbeatsIn(events: readonly StudyEvent[]): StudyEvent[] {
  return events.filter((event) => event.label === LABELS.heartbeat && isConfirmed(event));
}

/** Whether the study's heartbeats are no longer those that the copy was cleaned with. */
export function areBeatsEdited({ beats: { times } }: Cleaning, beats: readonly StudyEvent[]): boolean {
  return (
    beats.length > 0 && (beats.length !== times.length || beats.some(({ onset }, i) => onset !== times[i]))
  );
}
