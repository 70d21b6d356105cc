import { mean, type Numbers, sum, variance } from './descriptive.ts';
import { normalCritical } from './distributions.ts';

/** The outcome of calling every score at or above `threshold` positive. */
export interface RocPoint {
  threshold: number;
  falsePositiveRate: number;
  truePositiveRate: number;
}

/** One point for each distinct score, from (0, 0) to (1, 1). Higher scores mean positive. */
export function rocCurve(positives: Numbers, negatives: Numbers): RocPoint[] {
  const [hits, misses] = [positives, negatives].map((scores) => new Float64Array(scores).sort().reverse());
  const curve = [{ threshold: Infinity, falsePositiveRate: 0, truePositiveRate: 0 }];
  for (let hit = 0, miss = 0; hit < hits.length || miss < misses.length;) {
    const threshold = Math.max(hits[hit] ?? -Infinity, misses[miss] ?? -Infinity);
    if (Number.isNaN(threshold)) throw new RangeError('A ROC curve cannot rank NaN.');
    while (hits[hit] === threshold) hit++;
    while (misses[miss] === threshold) miss++;
    curve.push({ threshold, falsePositiveRate: miss / misses.length, truePositiveRate: hit / hits.length });
  }
  return curve;
}

/** The chance that a positive outscores a negative, ties counting half. */
export function areaUnder(curve: readonly RocPoint[]): number {
  let area = 0;
  for (let i = 1; i < curve.length; i++) {
    const width = curve[i].falsePositiveRate - curve[i - 1].falsePositiveRate;
    area += (width * (curve[i].truePositiveRate + curve[i - 1].truePositiveRate)) / 2;
  }
  return area;
}

/**
 * The corner of the curve's convex hull that a line of slope 1 touches (Provost and Fawcett 2001): the best
 * threshold when a missed positive and a false alarm, each as a share of its class, cost the same.
 */
export function convexHullPoint(curve: readonly RocPoint[]): RocPoint {
  const height = (point: RocPoint): number => point.truePositiveRate - point.falsePositiveRate;
  return curve.slice(1).reduce((best, point) => (height(point) > height(best) + 1e-12 ? point : best));
}

/** The area with its 95% interval (DeLong et al. 1988), taken on the logit scale so that it stays within 0 and 1. */
export function areaWithInterval(
  positives: readonly number[],
  negatives: readonly number[],
): { auc: number; interval: [number, number] | null } {
  const wins = (high: number, low: number): number => (Math.sign(high - low) + 1) / 2;
  const placements = [
    positives.map((own) => mean(negatives.map((other) => wins(own, other)))),
    negatives.map((own) => mean(positives.map((other) => wins(other, own)))),
  ];
  const auc = mean(placements[0]);
  const error = Math.sqrt(sum(placements.map((own) => variance(own, 1) / own.length)));
  const [centre, reach] = [Math.log(auc / (1 - auc)), (normalCritical(0.025) * error) / (auc * (1 - auc))];
  const [low, high] = [centre - reach, centre + reach].map((logit) => 1 / (1 + Math.exp(-logit)));
  // Groups that do not overlap at all show no spread to estimate it from.
  return { auc, interval: reach > 0 ? [low, high] : null };
}
