import type { Numbers } from '../stats/descriptive.ts';

/** The samples [start, end). */
export interface Run {
  start: number;
  end: number;
}

/** Each stretch of consecutive values above a threshold. A NaN is never above it. */
export function runsAbove(values: Numbers, threshold: number): Run[] {
  const runs: Run[] = [];
  for (let i = 0; i < values.length; i++) {
    const start = i;
    while (i < values.length && values[i] > threshold) i++;
    if (i > start) runs.push({ start, end: i });
  }
  return runs;
}
