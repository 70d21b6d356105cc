/** Joins the blocks' candidates, and scores each among the others. */
import { artefactOn } from '../../eeg/artefact-map.ts';
import { LABELS } from '../../eeg/events.ts';
import type { Reading } from '../../eeg/reading.ts';
import { holders } from '../rates.ts';
import { commonest, type Doubt } from '../search.ts';
import { artefactAt, CONTEXT_TRAITS, contextTraits } from './context.ts';
import { familiesOf, isHeartbeat } from './families.ts';
import { pairsOf } from './head.ts';
import { isBeatAmong } from './heartbeats-among.ts';
import { CANDIDATE_THRESHOLD, type CandidateModel } from './model.ts';
import { logOdds } from './network.ts';
import { isPartOfAnother } from './parts.ts';
import type { Candidate } from './scan.ts';

/** A reader's mark of artefact is obeyed, and the edge of a dropout is no wave. */
const FLAT_REACH_SECONDS = 0.5;
const MOST_ODDS_WHEN_BARRED = -2;

/** By route. The threshold of a crowd is high for fear of recurring artefacts, which a run that was found is not. */
const GAINS_IN_A_RUN = [0, 3.7, 1.5];
/** And more for a wave that itself repeats as a complex. */
const GAINS_OF_A_COMPLEX = [0, 4.5, 4];
const RUNS_OF_DISCHARGES: readonly string[] = [LABELS.lpd, LABELS.gpd, LABELS.spikeAndWave];

const QUICKER_THAN_A_HEART: readonly string[] = [LABELS.spikeAndWave, LABELS.seizure];
const RUNS_OF_DELTA: readonly string[] = [LABELS.lrda, LABELS.grda];

const IN_FAMILY = CONTEXT_TRAITS.indexOf('member of a family');
const IN_EYE = CONTEXT_TRAITS.indexOf('in an eye movement');
const LONE_ODDS_OF_A_BLINK = -9;
/** The map misses most of the blinks that reach far back. A family is blinks when it has caught this much of it. */
const CAUGHT_BLINKS = { share: 0.2, fewest: 3 };

/**
 * Points more that are asked where no run vouches, chosen on the folds. A head that was rebuilt from pairs is less
 * exact, and a crowd of blunt waves may be rhythmic delta that was too brief to be found.
 */
const MARGINS = { inPairs: 0.5, bluntCrowd: 2 };

export interface ScoredCandidate extends Candidate {
  score: number;
  /** The points that it owes, as a lone discharge, to its look-alikes. */
  support: number;
  /** What counts most against it. */
  doubt: Doubt;
}

/** `candidates` are in time order, and `names` are those of their channels. A family is listed at one channel. */
export function judged(
  candidates: readonly Candidate[],
  { artefacts, patterns }: Reading,
  names: readonly string[],
  model: CandidateModel,
): { kept: ScoredCandidate[]; heartbeats: ScoredCandidate[] } {
  const families = familiesOf(candidates);
  const verdicts = new Map<Candidate, { channel: number; isHeartbeat: boolean }>();
  for (const family of families) {
    const [{ name }] = commonest(family.members.map(({ channel }) => names[channel]));
    const verdict = { channel: names.indexOf(name), isHeartbeat: isHeartbeat(family) };
    for (const member of family.members) verdicts.set(member, verdict);
  }
  const familyIsHeartbeat = candidates.map((candidate) => verdicts.get(candidate)?.isHeartbeat);
  const onsets = candidates.map(({ onset }) => onset);
  const [runs, delta, quick] = [RUNS_OF_DISCHARGES, RUNS_OF_DELTA, QUICKER_THAN_A_HEART].map((labels) =>
    holders(
      onsets,
      patterns.filter(({ label }) => labels.includes(label)),
    ),
  );
  const blinks = new Set(
    families.flatMap(({ members }) => {
      const caught = members.filter((member) => artefactAt(artefacts, names, member, ['eye'])).length;
      return caught >= Math.max(CAUGHT_BLINKS.fewest, CAUGHT_BLINKS.share * members.length) ? members : [];
    }),
  );
  const isInPairs = pairsOf(names) !== null;
  const scored = contextTraits(candidates, families, artefacts, names).map((rows, index): ScoredCandidate => {
    const candidate = candidates[index];
    // A seizure may be made of anything, so it vouches only for waves that repeat as complexes.
    const isVouchedFor = runs[index] || (quick[index] && candidate.isInRun);
    const gains = gainsOf(candidate, Boolean(isVouchedFor), isInPairs);
    const isAmongBlinks = blinks.has(candidate) && !isVouchedFor;
    // Blinks lend each other no support.
    if (isAmongBlinks) rows[0][IN_FAMILY] = 0;
    const isOfEyes =
      isAmongBlinks ||
      (rows[0][IN_EYE] > 0.5 && !runs[index]) ||
      (candidate.weakestPoint === 'eye' && candidate.logOdds[0] < LONE_ODDS_OF_A_BLINK);
    const isOfDelta = candidate.isBlunt && delta[index] !== undefined;
    // Blinks and the waves of rhythmic delta come in crowds too, so such a wave must earn its place alone.
    const routes = isOfEyes || isOfDelta ? model.routes.slice(0, 1) : model.routes;
    const odds = Math.max(
      ...routes.map(({ context }, route) => logOdds(context, rows[route]) + gains[route]),
    );
    const barred =
      artefactAt(artefacts, names, candidate, ['marked']) ??
      artefactOn(
        artefacts,
        names[candidate.channel],
        { onset: candidate.onset - FLAT_REACH_SECONDS, duration: 2 * FLAT_REACH_SECONDS },
        ['flat'],
      );
    return {
      ...candidate,
      channel: verdicts.get(candidate)?.channel ?? candidate.channel,
      mayBeHeartbeat: !quick[index] && isBeatAmong(candidates, familyIsHeartbeat, index),
      score: CANDIDATE_THRESHOLD + (barred ? Math.min(odds, MOST_ODDS_WHEN_BARRED) : odds),
      support: model.routes[0].context.direct[IN_FAMILY] * rows[0][IN_FAMILY],
      doubt: barred ?? artefactAt(artefacts, names, candidate) ?? `${candidate.weakestPoint} traits`,
    };
  });
  const whole = scored.filter(({ isInRun }, index) => isInRun || !isPartOfAnother(scored, index));
  return {
    kept: whole.filter(({ mayBeHeartbeat }) => !mayBeHeartbeat),
    heartbeats: whole.filter(({ mayBeHeartbeat }) => mayBeHeartbeat),
  };
}

/** What is added to a wave's log odds by each route. */
function gainsOf({ isInRun, isBlunt }: Candidate, isVouchedFor: boolean, isInPairs: boolean): number[] {
  if (isVouchedFor) return isInRun ? GAINS_OF_A_COMPLEX : GAINS_IN_A_RUN;
  const byRoute = [0, isBlunt ? MARGINS.bluntCrowd : 0, 0];
  return byRoute.map((margin) => -margin - (isInPairs ? MARGINS.inPairs : 0));
}
