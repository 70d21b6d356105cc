/** What the rest of the recording says of a candidate: its look-alikes, and the artefacts around it. */
import { type ArtefactKind, type ArtefactMap, artefactOn } from '../../eeg/artefact-map.ts';
import { likeness } from './appearance.ts';
import type { Family } from './families.ts';
import { recurrenceOf } from './recurrence.ts';
import type { Candidate } from './scan.ts';

export const CONTEXT_TRAITS = [
  'log odds by itself',
  'look-alikes nearby',
  'likely look-alikes nearby',
  'lead of the look-alikes',
  'member of a family',
  'in muscle',
  'in an eye movement',
  'in electrode or movement artefact',
];

/** Look-alikes are sought this near, so that their number does not grow with the recording's length. */
const NEAR_SECONDS = 30;
const MOST_ON_EACH_SIDE = 16;
/** A look-alike counts from nothing at this likeness to one at a perfect match. */
const LEAST_LIKENESS = 0.5;
/** One hopeless look-alike does not sink the rest. */
const LEAST_ODDS = -5;
const KINDS: readonly (readonly ArtefactKind[])[] = [['muscle'], ['eye'], ['electrode', 'movement']];

/** For each candidate, a row of `CONTEXT_TRAITS` by each route. They are in time order, and `names` are their channels'. */
export function contextTraits(
  candidates: readonly Candidate[],
  families: readonly Family[],
  artefacts: ArtefactMap,
  names: readonly string[],
): number[][][] {
  const spoilt = candidates.map((one) =>
    KINDS.map((kinds) => Number(artefactAt(artefacts, names, one, kinds) !== null)),
  );
  const companies = candidates.map(({ logOdds }) => ({
    alike: 0,
    ofEyes: 0,
    likely: logOdds.map(() => 0),
    lead: logOdds.map(() => 0),
  }));
  const count = (own: number, other: number, weight: number): void => {
    const company = companies[own];
    company.alike += weight;
    company.ofEyes += weight * spoilt[other][1];
    candidates[other].logOdds.forEach((odds, route) => {
      company.likely[route] += weight / (1 + Math.exp(-odds));
      company.lead[route] +=
        weight * (Math.max(LEAST_ODDS, odds) - Math.max(LEAST_ODDS, candidates[own].logOdds[route]));
    });
  };
  candidates.forEach(({ onset, appearance }, own) => {
    const last = Math.min(candidates.length - 1, own + MOST_ON_EACH_SIDE);
    for (let other = own + 1; other <= last && candidates[other].onset - onset < NEAR_SECONDS; other++) {
      const weight =
        (likeness(appearance, candidates[other].appearance) - LEAST_LIKENESS) / (1 - LEAST_LIKENESS);
      if (weight <= 0) continue;
      count(own, other, weight);
      count(other, own, weight);
    }
  });
  const members = new Set(families.flatMap((family) => family.members));
  const recurrence = recurrenceOf(
    candidates,
    (index) => !spoilt[index][1] && !candidates[index].mayBeHeartbeat,
  );
  return candidates.map((candidate, index) => {
    const { alike, ofEyes, likely, lead } = companies[index];
    const [inMuscle, inEye, inOther] = spoilt[index];
    return candidate.logOdds.map((odds, route) => [
      odds,
      Math.log1p(alike),
      Math.log1p(likely[route]),
      lead[route] / (1 + alike),
      // The other routes know their look-alikes already.
      Math.max(Number(members.has(candidate)), route === 0 ? recurrence[index] : 0),
      inMuscle,
      // A blink that the map missed is known by its look-alikes.
      Math.max(inEye, ofEyes / (0.5 + alike)),
      inOther,
    ]);
  });
}

export function artefactAt(
  artefacts: ArtefactMap,
  names: readonly string[],
  { onset, channel }: Candidate,
  kinds?: readonly ArtefactKind[],
): ArtefactKind | null {
  return artefactOn(artefacts, names[channel], { onset, duration: 0 }, kinds);
}
