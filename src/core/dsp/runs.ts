import type { Numbers } from '../stats/descriptive.ts';

/** The samples [start, end). */
export interface SampleRange {
  start: number;
  end: number;
}

/** Each stretch of consecutive values above a threshold. A NaN is never above it. */
export function runsAbove(values: Numbers, threshold: number): SampleRange[] {
  const runs: SampleRange[] = [];
  const { length } = values;
  let start = -1;
  for (let i = 0; i < length; i++) {
    if (values[i] > threshold) {
      if (start < 0) start = i;
    } else if (start >= 0) {
      runs.push({ start, end: i });
      start = -1;
    }
  }
  if (start >= 0) runs.push({ start, end: length });
  return runs;
}
