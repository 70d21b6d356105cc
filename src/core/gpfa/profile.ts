/** Detections against a reader's marks, at 19 thresholds (Omidvarnia 2020, section 2.4.2). */
import type { Span } from '../eeg/events.ts';
import type { GpfaScores } from './detector.ts';

/** A detection is true from 0.5 s before a marked onset until this many seconds after it. */
const TOLERANCES = { strict: 0.5, lenient: 1 };
export type Tolerance = keyof typeof TOLERANCES;
const EARLY_SECONDS = 0.5;
const LEVELS = Array.from({ length: 19 }, (_, index) => (index + 1) / 20);

export interface Agreement {
  /** The share of marks that have a detection. */
  truePositiveRate: number;
  falsePositives: number;
}

export type ProfilePoint = { level: number; detections: number } & Record<Tolerance, Agreement>;

/** For each of `times`, whether any of `others` lies from `from` to `to` seconds after it. Both are in order. */
function hasNear(times: readonly Span[], others: readonly Span[], from: number, to: number): boolean[] {
  let next = 0;
  return times.map(({ onset }) => {
    while (next < others.length && others[next].onset < onset + from) next++;
    return next < others.length && others[next].onset <= onset + to;
  });
}

export function matchesMarks(
  detections: readonly Span[],
  marks: readonly Span[],
  tolerance: Tolerance,
): boolean[] {
  return hasNear(detections, marks, -TOLERANCES[tolerance], EARLY_SECONDS);
}

function agreementOf(detections: readonly Span[], marks: readonly Span[], tolerance: Tolerance): Agreement {
  const found = hasNear(marks, detections, -EARLY_SECONDS, TOLERANCES[tolerance]).filter(Boolean);
  return {
    truePositiveRate: found.length / marks.length,
    falsePositives: matchesMarks(detections, marks, tolerance).filter((matches) => !matches).length,
  };
}

export function profilePoint(
  level: number,
  detections: readonly Span[],
  marks: readonly Span[],
): ProfilePoint {
  const [strict, lenient] = [
    agreementOf(detections, marks, 'strict'),
    agreementOf(detections, marks, 'lenient'),
  ];
  return { level, detections: detections.length, strict, lenient };
}

export function detectionProfile(scored: GpfaScores, marks: readonly Span[]): ProfilePoint[] {
  return LEVELS.map((level) => profilePoint(level, scored.eventsAt(level), marks));
}

/** The level with the highest true-positive rate; the strictest on a tie. */
export function bestLevel(profile: readonly ProfilePoint[], tolerance: Tolerance): number {
  const rateAt = (point: ProfilePoint): number => point[tolerance].truePositiveRate;
  return profile.reduce((best, point) => (rateAt(point) >= rateAt(best) ? point : best)).level;
}
