/** A discharge recurs with the same field and shape. Waves of the background that happen to be sharp do not. */
import { median, sum } from '../../stats/descriptive.ts';
import { alignedLikeness, type Appearance, meanAppearance, slowWaveShare } from './appearance.ts';
import { BEAT_SECONDS } from './heartbeat.ts';
import type { Candidate } from './scan.ts';

/** Between a member and its family's mean. */
const LEAST_LIKENESS = 0.6;
/** A family needs this many members that reach these log odds by themselves, on any route. */
const FEWEST_CLEAR = 4;
const CLEAR_ODDS = [0.5, 2.5, 2.5];
/** Two or three will do when they exceed those by this much together. */
const ODDS_OF_A_FEW = 7;
/** They must be this share of it too, since a long recording has that many of anything. */
const LEAST_CLEAR_SHARE = 0.25;
const MOST_TRIED = 60;
const ROUNDS = 2;
/** Against the peak. The T wave of a heartbeat is smaller. */
const LEAST_SLOW_WAVE = 0.2;
const STEADY_SHARE = { most: 0.5, some: 0.2 };
/** Most of a heart's intervals are this near to their median. Those of dense spikes are not. */
const SINUS_ARRHYTHMIA = 0.25;

export interface Family {
  /** In time order. */
  members: Candidate[];
  mean: Appearance;
}

const bestOdds = ({ logOdds }: Candidate): number =>
  Math.max(...logOdds.map((odds, route) => odds - CLEAR_ODDS[route]));
const isClear = (candidate: Candidate): boolean => bestOdds(candidate) >= 0;

/** Look-alikes from the whole recording, each group grown from the best candidate that is not yet in one. */
export function familiesOf(candidates: readonly Candidate[]): Family[] {
  let free = [...candidates];
  const tried = new Set<Candidate>();
  const families: Family[] = [];
  let attempts = 0;
  for (const founder of candidates.filter(isClear).sort((a, b) => bestOdds(b) - bestOdds(a))) {
    if (tried.has(founder)) continue;
    if (attempts++ >= MOST_TRIED) break;
    let [members, mean] = [[founder], founder.appearance];
    for (let round = 0; round < ROUNDS && members.length > 0; round++) {
      const typical = (mean = meanAppearance(members.map(({ appearance }) => appearance)));
      members = free.filter(({ appearance }) => alignedLikeness(appearance, typical) >= LEAST_LIKENESS);
    }
    const clear = members.filter(isClear);
    const isProven =
      clear.length >= FEWEST_CLEAR || (clear.length > 1 && sum(clear.map(bestOdds)) >= ODDS_OF_A_FEW);
    if (!isProven || clear.length < LEAST_CLEAR_SHARE * members.length) continue;
    families.push({ members, mean });
    for (const member of members) tried.add(member);
    free = free.filter((one) => !tried.has(one));
  }
  return families;
}

/**
 * Most of its members are steady, or some are and the rest come as often, as in sinus arrhythmia. Periodic
 * discharges are as steady as a heart, and are told from it by the slow wave of their mean.
 */
export function isHeartbeat({ members, mean }: Family): boolean {
  const steady = members.filter(({ mayBeHeartbeat }) => mayBeHeartbeat).length / members.length;
  const intervals = members.slice(1).map(({ onset }, index) => onset - members[index].onset);
  const usual = median(intervals);
  const near = intervals.filter((interval) => Math.abs(interval / usual - 1) <= SINUS_ARRHYTHMIA);
  const comesAsOften = usual <= BEAT_SECONDS[1] && near.length > intervals.length / 2;
  const keepsHeartRate =
    usual >= BEAT_SECONDS[0] && steady > (comesAsOften ? STEADY_SHARE.some : STEADY_SHARE.most);
  return keepsHeartRate && slowWaveShare(mean) < LEAST_SLOW_WAVE;
}
