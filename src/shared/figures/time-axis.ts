import type { XAXisComponentOption } from 'echarts';
import { momentText, type TimeLine } from '../time.ts';

const STEPS_SECONDS = [5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 14_400, 43_200, 86_400, 432_000];
const LABEL_PX = 80;

/** The whole recording in clock time, or in elapsed time when the file gives no start. */
export function timeAxis(timeLine: TimeLine, width: number): XAXisComponentOption {
  return {
    type: 'value',
    min: 0,
    max: timeLine.durationSeconds,
    interval: STEPS_SECONDS.find((step) => (step / timeLine.durationSeconds) * width >= LABEL_PX),
    axisLabel: { formatter: (seconds: number) => momentText(timeLine, seconds), showMaxLabel: false },
    axisLine: { onZero: false },
    splitLine: { show: false },
  };
}

export function namedTimeAxis(timeLine: TimeLine, width: number): XAXisComponentOption {
  return { ...timeAxis(timeLine, width), name: timeLine.startTime === null ? 'Elapsed time' : 'Time of day' };
}
