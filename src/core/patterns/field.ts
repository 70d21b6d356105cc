/** What the sizes of a pattern on the derivations say about where it comes from. */
import { mean } from '../stats/descriptive.ts';
import type { Derivation } from './chains.ts';
import { largest } from './signals.ts';

export type PatternSide = 'left' | 'right' | 'generalised';

/** An electrode is named when it has this share of the largest one's size. */
const NAMED_SHARE = 0.7;
const MOST_NAMED = 4;

function rowsWhere(derivations: readonly Derivation[], test: (derivation: Derivation) => boolean): number[] {
  return derivations.flatMap((derivation, row) => (test(derivation) ? row : []));
}

function sizeOn(sizes: readonly number[], rows: readonly number[], count: number): number {
  return mean(largest(sizes, count, rows).map((row) => sizes[row]));
}

/** A side is named when its three largest derivations are `ratio` times those of the other. */
export function sideOf(
  sizes: readonly number[],
  derivations: readonly Derivation[],
  ratio: number,
): PatternSide {
  const rows = ['left', 'right'].map((own) => rowsWhere(derivations, ({ side }) => side === own));
  const count = Math.min(3, ...rows.map(({ length }) => length));
  const [left, right] = rows.map((own) => sizeOn(sizes, own, count));
  if (left > ratio * right) return 'left';
  return right > ratio * left ? 'right' : 'generalised';
}

/** The share of the size that is left without the one electrode that explains most. A bad electrode leaves none. */
export function extentOf(sizes: readonly number[], derivations: readonly Derivation[]): number {
  const [top] = largest(sizes, 1);
  const without = derivations[top].electrodes.map((name) =>
    sizeOn(
      sizes,
      rowsWhere(derivations, ({ electrodes }) => !electrodes.includes(name)),
      2,
    ),
  );
  return Math.min(...without) / sizes[top];
}

/** The size beside the eyes, on the side that has less, against that at the back of the head. Blinks have most. */
export function frontalFall(sizes: readonly number[], derivations: readonly Derivation[]): number {
  const byEye = ['left', 'right'].map((own) =>
    sizeOn(
      sizes,
      rowsWhere(derivations, ({ side, isByEye }) => isByEye && side === own),
      1,
    ),
  );
  const back = rowsWhere(derivations, ({ isPosterior }) => isPosterior);
  return Math.min(...byEye) / sizeOn(sizes, back, back.length) || 0;
}

/** The electrodes whose derivations are largest, the largest first. With a side, only that side's and the midline's. */
export function electrodesOf(
  sizes: readonly number[],
  derivations: readonly Derivation[],
  side: PatternSide,
): string[] {
  const rows = rowsWhere(
    derivations,
    (one) => side === 'generalised' || one.side === side || one.side === 'midline',
  );
  const names = [...new Set(rows.flatMap((row) => derivations[row].electrodes))];
  const bySize = names.map((name) =>
    mean(rows.filter((row) => derivations[row].electrodes.includes(name)).map((row) => sizes[row])),
  );
  const least = NAMED_SHARE * Math.max(...bySize);
  return largest(bySize, MOST_NAMED).flatMap((index) => (bySize[index] >= least ? names[index] : []));
}
