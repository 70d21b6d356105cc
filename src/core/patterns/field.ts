/** What the sizes of a pattern on the derivations say about where it comes from. */
import { electrodeSide } from '../eeg/electrodes.ts';
import { mean, median } from '../stats/descriptive.ts';
import type { Derivation } from './chains.ts';
import { awayFromEyes, largest, rowsWhere } from './signals.ts';

export type PatternSide = 'left' | 'right' | 'generalised';

/** The ACNS calls an asymmetry marked from 50%; a steady one a little under that shows a side, and an average reference lessens it. */
const SIDE_RATIO = { bipolar: 1.4, averaged: 1.3 };
/** An electrode is named when it has this share of the largest one's size. */
const NAMED_SHARE = 0.7;
const MOST_NAMED = 4;
/** The skull spreads a brain rhythm, so an electrode this many times as large as every other is faulty. */
export const LONE_RATIO = 4;

function sizeOn(sizes: readonly number[], rows: readonly number[], count: number): number {
  return mean(largest(sizes, count, rows).map((row) => sizes[row]));
}

function largerSide(
  sizes: readonly number[],
  sides: readonly string[],
  most: number,
  ratio: number,
): PatternSide {
  const rows = ['left', 'right'].map((own) => sides.flatMap((side, row) => (side === own ? row : [])));
  const count = Math.min(most, ...rows.map(({ length }) => length));
  const [left, right] = rows.map((own) => sizeOn(sizes, own, count));
  if (left > ratio * right) return 'left';
  return right > ratio * left ? 'right' : 'generalised';
}

/** By the three largest derivations of each side. */
export function sideOf(sizes: readonly number[], derivations: readonly Derivation[]): PatternSide {
  return largerSide(
    sizes,
    derivations.map(({ side }) => side),
    3,
    SIDE_RATIO.bipolar,
  );
}

/** By the two largest electrodes of each side. */
export function sideOfElectrodes(sizes: readonly number[], names: readonly string[]): PatternSide {
  return largerSide(sizes, names.map(electrodeSide), 2, SIDE_RATIO.averaged);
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

/** The derivations of an electrode that is far larger than anything without it; none when there is no such one. */
export function loneElectrodeRows(sizes: readonly number[], derivations: readonly Derivation[]): number[] {
  const [top] = largest(sizes, 1);
  const lone = derivations[top].electrodes.find((name) =>
    derivations.every(
      ({ electrodes }, row) => electrodes.includes(name) || LONE_RATIO * sizes[row] < sizes[top],
    ),
  );
  return lone ? rowsWhere(derivations, ({ electrodes }) => electrodes.includes(lone)) : [];
}

/** The size beside the eyes, on the side that has less, against the back of the head and against the rest of it. */
export function frontalFall(
  sizes: readonly number[],
  derivations: readonly Derivation[],
): { overBack: number; overRest: number } {
  const byEye = Math.min(
    ...['left', 'right'].map((own) =>
      sizeOn(
        sizes,
        rowsWhere(derivations, ({ side, isByEye }) => isByEye && side === own),
        1,
      ),
    ),
  );
  const back = rowsWhere(derivations, ({ isPosterior }) => isPosterior);
  return {
    overBack: byEye / median(back.map((row) => sizes[row])) || 0,
    overRest: byEye / sizes[largest(sizes, 2, awayFromEyes(derivations)).at(-1)!] || 0,
  };
}

/** The electrodes that are largest, the largest first. With a side, none from the other. */
export function electrodesOf(
  sizes: readonly number[],
  names: readonly string[],
  side: PatternSide,
): string[] {
  const allowed = names.flatMap((name, row) =>
    side === 'generalised' || [side, 'midline'].includes(electrodeSide(name)) ? row : [],
  );
  const top = largest(sizes, MOST_NAMED, allowed);
  return top.flatMap((row) => (sizes[row] >= NAMED_SHARE * sizes[top[0]] ? names[row] : []));
}
