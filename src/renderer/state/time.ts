/** Clock or elapsed time: one setting for every moment that the window prints. */
import { useCallback, useMemo } from 'react';
import type { RecordingHeader } from '../../core/eeg/recording.ts';
import { LIBRARY } from '../../shared/api/session.ts';
import { momentText } from '../../shared/time.ts';
import { useCurrent } from './current.ts';
import { useSetting } from './settings.ts';

export const TIME_CHOICES = [
  { value: false, label: 'Time of day' },
  { value: true, label: 'Elapsed time' },
];

export function useIsElapsed(): [boolean, (isElapsed: boolean) => void] {
  return useSetting(LIBRARY, 'time.isElapsed', false);
}

/** The open recording's header for a figure or a list: without its start when elapsed time is wanted. */
export function useTimeLine(): RecordingHeader {
  const { header } = useCurrent().recording;
  const [isElapsed] = useIsElapsed();
  return useMemo(() => (isElapsed ? { ...header, startTime: null } : header), [header, isElapsed]);
}

/** Prints a moment of the open recording. */
export function useMomentText(): (seconds: number, decimals?: number) => string {
  const timeLine = useTimeLine();
  return useCallback((seconds, decimals) => momentText(timeLine, seconds, decimals), [timeLine]);
}
