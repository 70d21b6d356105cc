/** Parts a class into its small and its large discharges. */
import { quantileOfSorted, sum } from '../../stats/descriptive.ts';

export interface SizedEvent {
  /** A place in the input. */
  event: number;
  size: number;
}

/** The halves of one population whose size varies by a quarter, seen through noise, are up to 1.6 apart. */
const LEAST_RATIO = 1.75;
/** On a logarithmic scale the very faintest would outweigh the rest, so they count as this quantile. */
const FAINTEST_SHARE = 0.05;

/**
 * Cuts where the two parts differ most in log size (Otsu 1979). Unless `isForced`, a class whose parts would
 * be of much the same size stays whole.
 */
export function partedBySize(
  members: readonly SizedEvent[],
  leastCount: number,
  isForced: boolean,
): SizedEvent[][] {
  const sizes = members.map(({ size }) => size).sort((a, b) => a - b);
  const floor = quantileOfSorted(sizes, FAINTEST_SHARE);
  const logs = sizes.map((size) => Math.log(Math.max(size, floor)));
  const total = sum(logs);
  let best = { spread: 0, gap: 0, limit: 0 };
  for (let count = 1, below = logs[0]; count < logs.length; below += logs[count++]) {
    const rest = logs.length - count;
    const gap = (total - below) / rest - below / count;
    const spread = count * rest * gap ** 2;
    if (Math.min(count, rest) >= leastCount && spread > best.spread)
      best = { spread, gap, limit: sizes[count] };
  }
  const isParted = isForced || best.gap >= Math.log(LEAST_RATIO);
  return [...Map.groupBy(members, ({ size }) => isParted && size >= best.limit).values()];
}
