/** Where to draw the line between discharges and chance resemblances. */
import { argMax, clamp, median } from '../stats/descriptive.ts';
import { type Peak, REFRACTORY_SECONDS } from './peaks.ts';
import type { CurvePoint, Search } from './search.ts';

/** The paper's patients each had at least this many marks. */
const MARKS_FOR_ROC = 15;
/** With fewer, a match of the paper's filter must reach this share of the median mark's score. */
const SHARE_WITHOUT_ROC = 0.6;
/** Finds are counted as discharges only down to where chance explains this share of them. */
const MOST_CHANCE_SHARE = 0.15;
/** A match under this share of a typical discharge's score is a different thing, however far above chance. */
const LEAST_SHARE_OF_TYPICAL = 0.45;
/** The same against the median mark, which is allowed more room because readers mark the clearest. */
const LEAST_SHARE_OF_MARKS = 0.35;
/** Neither share raises the threshold past this: against a flat background, discharges' scores vary tenfold. */
const SURE_SCORE = 10;
const LOWEST_THRESHOLD = 3.5;
/** From this many marks, their median stands for that of all discharges. */
const MARKS_FOR_MEDIAN = 5;
/** With fewer marks than this the template is a guess, so the best few are proposed whatever they score. */
const FEW_MARKS = 3;
const BEST_FEW = 5;
const CURVE_POINTS = 99;

export type ThresholdChoice = Pick<Search, 'threshold' | 'thresholdRule' | 'curve'>;

/** How many of the scores, sorted from the highest, reach a threshold. */
function countAtLeast(descending: ArrayLike<number>, threshold: number): number {
  let [low, high] = [0, descending.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (descending[middle] >= threshold) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The scores of matches to the template (sign 1) or to its upside-down copy (sign −1), from the highest. */
export function rankedScores(peaks: readonly Peak[], sign: 1 | -1): Float64Array {
  const scores = peaks.map(({ score }) => sign * score).filter((score) => score > 0);
  return Float64Array.from(scores).sort().reverse();
}

/**
 * The threshold with the best expected F1. Background resembles the upside-down template as often as the
 * template, so those matches tell how many finds above any score are chance, with no need for more marks.
 */
export function thresholdAboveChance(others: readonly Peak[], marks: readonly Peak[] = []): number {
  const [found, chance] = [rankedScores([...marks, ...others], 1), rankedScores(others, -1)];
  const realAbove = (score: number): number => countAtLeast(found, score) - countAtLeast(chance, score);
  const reals = found.subarray(0, countAtLeast(found, LOWEST_THRESHOLD)).map(realAbove);
  const medianMark = median(marks.map(({ score }) => score)) || 0;
  const floor = clamp(LEAST_SHARE_OF_MARKS * medianMark, LOWEST_THRESHOLD, SURE_SCORE);
  const total = reals.reduce(
    (most, real, rank) => (real >= (1 - MOST_CHANCE_SHARE) * (rank + 1) ? Math.max(most, real) : most),
    marks.length >= MARKS_FOR_MEDIAN && medianMark > LOWEST_THRESHOLD ? 2 * realAbove(medianMark) : 0,
  );
  if (total <= 0) return Math.max(floor, chance[0] ?? 0);
  const last = argMax(reals.map((real, rank) => Math.min(real, total) / (rank + 1 + total)));
  const between = (found[last] + Math.max(found[last + 1] ?? 0, LOWEST_THRESHOLD)) / 2;
  const typical = median(found.subarray(0, last + 1));
  return Math.max(floor, between, Math.min(SURE_SCORE, LEAST_SHARE_OF_TYPICAL * typical));
}

/** How many are found at each threshold, up to the best score or `leastTop`. */
export function countCurve(peaks: readonly Peak[], leastTop: number): CurvePoint[] {
  const found = rankedScores(peaks, 1);
  const top = Math.max(leastTop, found[0] ?? 0);
  return Array.from({ length: CURVE_POINTS }, (_, step) => {
    const threshold = ((step + 1) * top) / (CURVE_POINTS + 1);
    return { threshold, found: countAtLeast(found, threshold) };
  });
}

export function chanceChoice(marks: readonly Peak[], others: readonly Peak[]): ThresholdChoice {
  const chance = rankedScores(others, -1);
  const curve = countCurve([...marks, ...others], 2 * LOWEST_THRESHOLD).map((point) => ({
    ...point,
    chance: countAtLeast(chance, point.threshold),
  }));
  return { threshold: thresholdAboveChance(others, marks), thresholdRule: 'chance', curve };
}

/**
 * The paper's rule: of the thresholds from 1% to 99%, the one with the largest ROC area, which for a yes-or-no
 * classifier is the mean of sensitivity and specificity. Time is counted in slots that hold one discharge.
 */
export function paperChoice(
  marks: readonly Peak[],
  others: readonly Peak[],
  recordedSeconds: number,
): ThresholdChoice {
  const counts = countCurve([...marks, ...others], 100);
  if (marks.length === 0)
    return { threshold: SHARE_WITHOUT_ROC * 100, thresholdRule: 'typical', curve: counts };
  const ofMarks = rankedScores(marks, 1);
  const emptySlots = Math.max(1, recordedSeconds / REFRACTORY_SECONDS - marks.length);
  const curve = counts.map((point) => {
    const hits = countAtLeast(ofMarks, point.threshold);
    return { ...point, rocArea: (hits / marks.length + 1 - (point.found - hits) / emptySlots) / 2 };
  });
  if (marks.length < MARKS_FOR_ROC) {
    return { threshold: SHARE_WITHOUT_ROC * (median(ofMarks) || 100), thresholdRule: 'typical', curve };
  }
  const best = curve.reduce((a, b) => (b.rocArea >= a.rocArea ? b : a));
  return { threshold: best.threshold, thresholdRule: 'roc', curve };
}

export function withBestFew(
  choice: ThresholdChoice,
  marks: readonly Peak[],
  others: readonly Peak[],
): ThresholdChoice {
  const last = rankedScores(others, 1).slice(0, BEST_FEW).at(-1) ?? Infinity;
  const applies = marks.length > 0 && marks.length < FEW_MARKS && last < choice.threshold;
  return applies ? { ...choice, threshold: last, thresholdRule: 'best' } : choice;
}
