import type { Numbers } from './descriptive.ts';

/** The first Wasserstein distance between two samples: the area between their cumulative distributions. */
export function wassersteinDistance(a: Numbers, b: Numbers): number {
  const [x, y] = [a, b].map((sample) => new Float64Array(sample).sort());
  let [area, reached] = [0, 0];
  // Both quantile functions are staircases; walk from each step to the next.
  for (let i = 0, j = 0; i < x.length && j < y.length;) {
    const [endX, endY] = [(i + 1) / x.length, (j + 1) / y.length];
    const end = Math.min(endX, endY);
    area += (end - reached) * Math.abs(x[i] - y[j]);
    reached = end;
    if (endX === end) i++;
    if (endY === end) j++;
  }
  return area;
}
