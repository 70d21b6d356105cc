/** A faint wave is more likely a discharge when clear ones like it come at other times. Its figures were chosen on the folds. */
import { likeness } from './appearance.ts';
import type { Candidate } from './scan.ts';

/** Nearer than this they may be one burst of artefact. The far limit keeps a day's EEG from offering more than a short one's. */
const APART_SECONDS = [3, 150];
const MOST_ON_EACH_SIDE = 12;
/** A look-alike counts by half at these log odds, and is not asked below the least. */
const CLEAR_ODDS = { half: 4, least: -1 };
const LEAST_LIKENESS = 0.45;
/** Support is a multiple of what a family gives: `gain` × log(1 + `scale` × the look-alikes), up to `most`. */
const SUPPORT = { gain: 0.8, scale: 20, most: 2 };
/** No support lifts a wave from below these log odds. */
const HOPELESS_ODDS = -4;

/** For each candidate, from 0 up. They are in time order, and only those that `mayVouch` lend support. */
export function recurrenceOf(
  candidates: readonly Candidate[],
  mayVouch: (index: number) => boolean,
): number[] {
  const clear = candidates.filter(({ logOdds }, index) => logOdds[0] > CLEAR_ODDS.least && mayVouch(index));
  const enough = Math.expm1(SUPPORT.most / SUPPORT.gain) / SUPPORT.scale;
  let next = 0;
  return candidates.map(({ onset, logOdds, appearance }) => {
    if (logOdds[0] < HOPELESS_ODDS) return 0;
    while (next < clear.length && clear[next].onset < onset) next++;
    const end = Math.min(clear.length, next + MOST_ON_EACH_SIDE);
    let alike = 0;
    for (let index = Math.max(0, next - MOST_ON_EACH_SIDE); index < end && alike < enough; index++) {
      const other = clear[index];
      const apart = Math.abs(other.onset - onset);
      if (apart < APART_SECONDS[0] || apart > APART_SECONDS[1]) continue;
      const weight = (likeness(appearance, other.appearance) - LEAST_LIKENESS) / (1 - LEAST_LIKENESS);
      if (weight > 0) alike += weight / (1 + Math.exp(CLEAR_ODDS.half - other.logOdds[0]));
    }
    return SUPPORT.gain * Math.log1p(SUPPORT.scale * Math.min(alike, enough));
  });
}
