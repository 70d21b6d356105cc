/** From candidate beats to a train that a heart could have made. */
import { median } from '../../stats/descriptive.ts';
import type { Peak } from '../peaks.ts';

/** Evidence is a candidate's height against the typical one. These two balance it against rhythm. */
const BREAK_EVEN = 0.38;
const RHYTHM_WEIGHT = 0.35;
const SURE = 0.7;
export const SHORTEST_BEAT_SECONDS = 0.27;
const LONGEST_BEAT_SECONDS = 2.2;
const NEIGHBOURS = 15;
/** A gap is filled when it is this near a whole number of usual intervals, and no more than this many. */
const GAP_TOLERANCE = 0.4;
const MOST_BEATS_IN_GAP = 3;
const IRREGULAR_SHARE = 1 / 3;

/** For each beat, the median of the intervals around it. */
function usualIntervals(times: readonly number[]): number[] {
  const intervals = times.slice(1).map((time, index) => time - times[index]);
  return times.map((_, index) =>
    median(intervals.slice(Math.max(0, index - NEIGHBOURS), index + NEIGHBOURS)),
  );
}

/**
 * The subset with the most evidence and the steadiest rhythm, by dynamic programming: a weak beat is kept
 * where one is due, and a fair one dropped where none is. Positions are in seconds.
 */
export function bestTrain(candidates: readonly Peak[], typicalHeight: number): Peak[] {
  const sure = candidates
    .filter(({ height }) => height > SURE * typicalHeight)
    .map(({ position }) => position);
  if (sure.length < 3) return [];
  const usual = usualIntervals(sure);
  const totals: number[] = [];
  const previous: number[] = [];
  let [nearest, first, bestBefore] = [0, 0, -1];
  candidates.forEach(({ position, height }, index) => {
    while (nearest < sure.length - 1 && sure[nearest] < position) nearest++;
    for (; position - candidates[first].position > 2 * LONGEST_BEAT_SECONDS; first++) {
      if (bestBefore < 0 || totals[first] > totals[bestBefore]) bestBefore = first;
    }
    const cost = (interval: number): number => RHYTHM_WEIGHT * Math.abs(Math.log(interval / usual[nearest]));
    let from = bestBefore;
    let best = bestBefore < 0 ? 0 : totals[bestBefore] - cost(2 * LONGEST_BEAT_SECONDS);
    for (let i = first; position - candidates[i].position >= SHORTEST_BEAT_SECONDS; i++) {
      const total = totals[i] - cost(position - candidates[i].position);
      if (total <= best) continue;
      best = total;
      from = i;
    }
    totals[index] = best + height / typicalHeight - BREAK_EVEN;
    previous[index] = from;
  });
  const train: Peak[] = [];
  const last = totals.reduce((best, total, index) => (total > totals[best] ? index : best), 0);
  for (let index = last; index >= 0; index = previous[index]) train.push(candidates[index]);
  return train.reverse();
}

/** Beats to add where an interval is two or three times the usual one. */
export function missingBeats(times: readonly number[]): number[] {
  const usual = usualIntervals(times);
  return times.slice(1).flatMap((time, index) => {
    const interval = time - times[index];
    const beats = Math.round(interval / usual[index]);
    if (beats < 2 || beats > MOST_BEATS_IN_GAP || Math.abs(interval / usual[index] - beats) > GAP_TOLERANCE)
      return [];
    return Array.from({ length: beats - 1 }, (_, step) => times[index] + (interval * (step + 1)) / beats);
  });
}

/** The beats that end an interval more than a third off the usual one, which a reader should look at. */
export function irregularBeats(times: readonly number[]): number[] {
  const usual = usualIntervals(times);
  return times.filter(
    (time, index) => index > 0 && Math.abs((time - times[index - 1]) / usual[index] - 1) > IRREGULAR_SHARE,
  );
}
