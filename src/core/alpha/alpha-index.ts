/** How alpha compares between the hemispheres. It is a measure, and names no side of a focus. */
import { mean } from '../stats/descriptive.ts';

export const HANDEDNESSES = ['unknown', 'right', 'left', 'mixed'] as const;
export type Handedness = (typeof HANDEDNESSES)[number];

/**
 * For each pair of derivations, (left − right) ÷ (left + right) of alpha's share of power, as the mean over
 * windows. Shares make it blind to a difference of gain or of skull.
 */
export function pairIndices(features: readonly number[][]): number[] {
  const count = (features[0]?.length ?? 0) / 2;
  const shareOf = (row: number[], derivation: number): number =>
    Math.exp(row[derivation]) + Math.exp(row[count + derivation]);
  return Array.from({ length: count / 2 }, (_, pair) =>
    mean(
      features.map((row) => {
        const [left, right] = [shareOf(row, 2 * pair), shareOf(row, 2 * pair + 1)];
        return (left - right) / (left + right);
      }),
    ),
  );
}

export function alphaIndexOf(features: readonly number[][]): number {
  return mean(pairIndices(features));
}
