/** Why a wave scored low. */
import type { CandidateModel } from './model.ts';
import { logOdds } from './network.ts';
import { type TraitGroup, TRAITS } from './traits.ts';

/** The group of traits that would raise a wave most, were they those of a typical discharge. */
export function weakestPoint(
  { routes: [{ wave }], typical }: CandidateModel,
  traits: readonly number[],
): TraitGroup {
  let best = { group: 'background', odds: -Infinity };
  let first = 0;
  for (const [group, { length }] of Object.entries(TRAITS)) {
    const odds = logOdds(wave, traits.toSpliced(first, length, ...typical.slice(first, first + length)));
    if (odds > best.odds) best = { group, odds };
    first += length;
  }
  return best.group as TraitGroup;
}
