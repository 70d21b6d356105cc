/** What a reader's rejections teach a search by template. */
import { matchOnsets } from '../eeg/matching.ts';
import { quantile } from '../stats/descriptive.ts';
import { type Peak, REFRACTORY_SECONDS } from './peaks.ts';
import type { Match } from './search.ts';
import type { ThresholdChoice } from './threshold.ts';

/** A rival that outscores the template at more of the marks than this is a likeness of the discharge itself. */
const MOST_MARKS_LOST = 0.3;
/** A rival's mean holds the noise of few events, so it must win by this factor. */
const LEAST_LEAD = 1.15;
/** The threshold is put above this share of the rejected, but under this share of the weaker marks' score. */
const REJECTED_SHARE = 0.8;
const MOST_SHARE_OF_MARKS = 0.7;
const WEAKER_MARKS = 0.25;
const FEWEST_TO_MOVE_THRESHOLD = 3;

function beatenBy(rival: readonly Peak[], peaks: readonly Peak[], lead: number): number[] {
  return matchOnsets(peaks, rival, REFRACTORY_SECONDS)
    .pairs.filter(([own, other]) => rival[other].score > lead * peaks[own].score)
    .map(([own]) => own);
}

/** The peaks that match a mean of rejected events better than they match the template. */
export function likeRejected<P extends Peak>(
  peaks: readonly P[],
  marks: readonly Peak[],
  rivals: readonly (readonly Peak[])[],
): Set<P> {
  const distinct = rivals.filter(
    (rival) => beatenBy(rival, marks, 1).length <= MOST_MARKS_LOST * marks.length,
  );
  return new Set(
    distinct.flatMap((rival) => beatenBy(rival, peaks, LEAST_LEAD).map((index) => peaks[index])),
  );
}

/** Rejected matches that differ from the discharge only in being faint ask for a higher threshold. */
export function aboveRejected(
  choice: ThresholdChoice,
  marks: readonly Match[],
  rejected: readonly Peak[],
): ThresholdChoice {
  const passing = rejected.map(({ score }) => score).filter((score) => score >= choice.threshold);
  if (passing.length < FEWEST_TO_MOVE_THRESHOLD || marks.length === 0) return choice;
  const most =
    MOST_SHARE_OF_MARKS *
    quantile(
      marks.map(({ score }) => score),
      WEAKER_MARKS,
    );
  const threshold = Math.min(most, 1.01 * quantile(passing, REJECTED_SHARE));
  return threshold > choice.threshold ? { ...choice, threshold, thresholdRule: 'rejected' } : choice;
}
