/** The reader's decisions on one recording, carried over to the waves that look like those decided. */
import type { Span } from '../../eeg/events.ts';
import { matchOnsets } from '../../eeg/matching.ts';
import { clamp } from '../../stats/descriptive.ts';
import { spreadOut } from '../../stats/sampling.ts';
import { alignedLikeness } from './appearance.ts';
import type { ScoredCandidate } from './judge.ts';

/** A reader's time and a candidate's may be on different peaks of one complex. */
const SAME_WAVE_SECONDS = 0.15;
const MOST_EXAMPLES = 100;
/** An example counts from nothing to fully between these likenesses. */
const LIKENESS = [0.45, 0.8];
/** A rejection says less of a clearer wave, and nothing of one that scores this much more. */
const REACH_POINTS = 6;
/** Points for each doubling of the examples. Acceptances lift little, since "Find similar" does that better. */
const POINTS = { rejected: 3, accepted: 1, mostGained: 2 };
/** Look-alikes that are rejected no longer speak for a wave; by this many doublings all their support is gone. */
const DOUBLINGS_TO_DISOWN = 3;

export interface Decisions {
  accepted: readonly Pick<Span, 'onset'>[];
  rejected: readonly Pick<Span, 'onset'>[];
}

export function candidatesAt(
  candidates: readonly ScoredCandidate[],
  times: readonly Pick<Span, 'onset'>[],
): ScoredCandidate[] {
  const { pairs } = matchOnsets(candidates, times, SAME_WAVE_SECONDS);
  return spreadOut(pairs, MOST_EXAMPLES).map(([index]) => candidates[index]);
}

export function taught(candidates: ScoredCandidate[], decisions: Decisions): ScoredCandidate[] {
  const [accepted, rejected] = [decisions.accepted, decisions.rejected].map((times) =>
    times.length > 0 ? candidatesAt(candidates, times) : [],
  );
  if (accepted.length + rejected.length === 0) return candidates;
  return candidates.map((candidate) => {
    const weightOf = ({ appearance }: ScoredCandidate): number =>
      clamp(
        (alignedLikeness(candidate.appearance, appearance) - LIKENESS[0]) / (LIKENESS[1] - LIKENESS[0]),
        0,
        1,
      );
    let [pro, contra] = [0, 0];
    for (const example of accepted) pro += weightOf(example);
    for (const example of rejected)
      contra += weightOf(example) * clamp(1 - (candidate.score - example.score) / REACH_POINTS, 0, 1);
    if (pro === contra) return candidate;
    const doublings = Math.abs(Math.log2((1 + pro) / (1 + contra)));
    if (pro > contra)
      return {
        ...candidate,
        score: candidate.score + Math.min(POINTS.mostGained, POINTS.accepted * doublings),
      };
    const lost =
      POINTS.rejected * doublings + candidate.support * Math.min(1, doublings / DOUBLINGS_TO_DISOWN);
    return { ...candidate, score: candidate.score - lost, doubt: lost > 1 ? 'rejected' : candidate.doubt };
  });
}
