/** Clock or elapsed time: one setting for every moment that the window prints. */
import { useCallback, useMemo } from 'react';
import type { RecordingHeader } from '../../core/eeg/recording.ts';
import { LIBRARY } from '../../shared/api/session.ts';
import { ELAPSED_SETTING, momentText } from '../../shared/time.ts';
import { useCurrent } from './current.ts';
import { useSetting } from './settings.ts';

export const TIME_CHOICES = [
  { value: false, label: 'Time of day' },
  { value: true, label: 'Elapsed time' },
];

export function useIsElapsed(): [boolean, (isElapsed: boolean) => void] {
  return useSetting(LIBRARY, ELAPSED_SETTING, false);
}

/**
 * A header for a figure or a list: without its start when elapsed time is wanted. It is the open recording's, unless
 * another of the study is named.
 */
export function useTimeLine(recordingId?: string): RecordingHeader {
  const { study, recording } = useCurrent();
  const { header } = study.recordings.find(({ id }) => id === recordingId) ?? recording;
  const [isElapsed] = useIsElapsed();
  return useMemo(() => (isElapsed ? { ...header, startTime: null } : header), [header, isElapsed]);
}

export type MomentText = (seconds: number, decimals?: number) => string;

/** Prints a moment of that recording. */
export function useMomentText(recordingId?: string): MomentText {
  const timeLine = useTimeLine(recordingId);
  return useCallback((seconds, decimals) => momentText(timeLine, seconds, decimals), [timeLine]);
}
