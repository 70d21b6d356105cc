import { mean, median } from '../stats/descriptive.ts';

/** The ACNS lets neighbouring cycles differ by half, which is about this far on each side of the usual one. */
const INTERVAL_TOLERANCE = 0.3;

/** The usual interval between times, and the share of intervals that are near it. */
export function spacingOf(times: readonly number[]): { interval: number; regularity: number } {
  const intervals = times.slice(1).map((at, index) => at - times[index]);
  const usual = median(intervals);
  const near = intervals.filter((interval) => Math.abs(interval - usual) <= INTERVAL_TOLERANCE * usual);
  return { interval: near.length > 0 ? mean(near) : usual, regularity: near.length / intervals.length };
}
