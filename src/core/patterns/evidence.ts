/** Traits weighed into the log odds that a stretch is a seizure, or a train a pattern. */
import { clamp } from '../stats/descriptive.ts';
import type { Derivation } from './chains.ts';
import { extentOf } from './field.ts';
import { awayFromEyes, largest } from './signals.ts';
import type { Train } from './trains.ts';

export interface LogisticModel {
  intercept: number;
  weights: Record<string, number>;
}

export type PatternModels = Record<'seizure' | Train['kind'], LogisticModel>;

export function logOdds({ intercept, weights }: LogisticModel, traits: Record<string, number>): number {
  return Object.entries(weights).reduce((total, [name, weight]) => total + weight * traits[name], intercept);
}

/** On the second largest derivation away from the eyes, so that neither one channel nor a blink sets it. */
export function heightOf({ heightsUv }: Train, derivations: readonly Derivation[]): number {
  return heightsUv[largest(heightsUv, 2, awayFromEyes(derivations)).at(-1)!];
}

/** Each is cut off where more of it says no more, so that no one trait can carry a train. */
export function trainTraits(train: Train, derivations: readonly Derivation[]): Record<string, number> {
  return {
    ...(train.kind === 'delta'
      ? { rhythmicity: train.rhythmicity }
      : { likeness: train.likeness, contrast: Math.log2(Math.min(8, train.contrast)) }),
    regularity: train.regularity,
    length: Math.log2(Math.min(8, train.duration)),
    height: Math.log2(Math.min(120, heightOf(train, derivations))),
    extent: Math.min(0.65, extentOf(train.heightsUv, derivations)),

    slowShare: Math.min(0.85, train.slowShare),
    roughness: clamp(train.roughness, 0.1, 0.7),
    unevenness: Math.log2(clamp(train.unevenness, 1.4, 4)),
  };
}
