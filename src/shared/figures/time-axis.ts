import type { XAXisComponentOption } from 'echarts';
import type { RecordingHeader } from '../../core/eeg/recording.ts';
import { clockText } from '../time.ts';

export type TimeLine = Pick<RecordingHeader, 'durationSeconds' | 'startTime'>;

const STEPS_SECONDS = [5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 14_400, 43_200, 86_400, 432_000];
const LABEL_PX = 80;

/** The whole recording in clock time, or in elapsed time when the file gives no start. */
export function timeAxis({ durationSeconds, startTime }: TimeLine, width: number): XAXisComponentOption {
  return {
    type: 'value',
    min: 0,
    max: durationSeconds,
    interval: STEPS_SECONDS.find((step) => (step / durationSeconds) * width >= LABEL_PX),
    axisLabel: { formatter: (seconds: number) => clockText(startTime, seconds), showMaxLabel: false },
    axisLine: { onZero: false },
    splitLine: { show: false },
  };
}

export function namedTimeAxis(timeLine: TimeLine, width: number): XAXisComponentOption {
  return { ...timeAxis(timeLine, width), name: timeLine.startTime === null ? 'Elapsed time' : 'Time of day' };
}
