/** The derivations on which several people can be compared. */
import { chooseDerivations } from './derivations.ts';
import { allDerivationsOf, type Derived } from './features.ts';

/** A derivation is given up for all only when more than a fifth of some group lack it: a montage, not a bad electrode. */
const LEAST_SHARE = 0.8;

export function commonDerivations(groups: readonly (readonly Derived[])[]): string[] {
  const had = groups.map((members) => members.map(allDerivationsOf));
  return chooseDerivations((name) =>
    had.every((lists) => lists.filter((list) => list.includes(name)).length >= LEAST_SHARE * lists.length),
  );
}

/** Why one person cannot be compared on them, or null. */
export function lackOf(profile: Derived, common: readonly string[]): string | null {
  if (common.length === 0) return 'The recordings share too few derivations to be compared.';
  const lacking = common.filter((name) => !allDerivationsOf(profile).includes(name));
  return lacking.length > 0 ? `It lacks ${lacking.join(', ')}, on which the others are compared.` : null;
}
