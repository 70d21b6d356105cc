import { useMemo } from 'react';
import type { EegEvent } from '../../core/eeg/events.ts';
import { isConfirmed } from '../../shared/study.ts';
import { useEvents } from '../state/events.ts';

/** The reader's marks and accepted detections, as an analysis takes them. */
export function useConfirmed(): EegEvent[] {
  const { events } = useEvents();
  return useMemo(
    () =>
      events
        .filter(isConfirmed)
        .map(({ onset, duration, label, channels }) => ({ onset, duration, label, channels })),
    [events],
  );
}
