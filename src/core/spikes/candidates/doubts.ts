/** Why a wave scored low. */
import { argMax, sum } from '../../stats/descriptive.ts';
import type { CandidateModel } from './model.ts';
import { allLogOdds } from './network.ts';
import { type TraitGroup, TRAITS } from './traits.ts';

/** For each wave's traits, the group that would raise it most, were they those of a typical discharge. */
export function weakestPoints(
  { routes: [{ wave }], typical }: CandidateModel,
  waves: readonly (readonly number[])[],
): TraitGroup[] {
  const groups = Object.keys(TRAITS) as TraitGroup[];
  const owners = groups.flatMap((group) => TRAITS[group].map(() => group));
  const mended = groups.map((group) => {
    const withTypical = (weights: readonly number[]): number[] => {
      const kept = weights.map((weight, trait) => (owners[trait] === group ? 0 : weight));
      kept[owners.length] += sum(typical.map((value, trait) => value * (weights[trait] - kept[trait])));
      return kept;
    };
    return {
      direct: withTypical(wave.direct),
      hidden: wave.hidden.map(({ weights, out }) => ({ weights: withTypical(weights), out })),
    };
  });
  const byGroup = allLogOdds(mended, waves);
  return waves.map((_, at) => groups[argMax(byGroup.map((odds) => odds[at]))]);
}
