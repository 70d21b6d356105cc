import { useMemo } from 'react';
import type { EegEvent } from '../../../core/eeg/events.ts';
import { isConfirmed, type StudyEvent } from '../../../shared/study.ts';
import { useEvents } from '../../state/events.ts';

function plain({ onset, duration, label }: StudyEvent): EegEvent {
  return { onset, duration, label };
}

/** The recording's events as the network analyses take them. Rejected detections are in neither list. */
export function useMarks(): { confirmed: EegEvent[]; withProposed: EegEvent[] } {
  const { events } = useEvents();
  return useMemo(
    () => ({
      confirmed: events.filter(isConfirmed).map(plain),
      withProposed: events.filter(({ status }) => status !== 'rejected').map(plain),
    }),
    [events],
  );
}
