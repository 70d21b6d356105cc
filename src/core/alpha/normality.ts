import { mean } from '../stats/descriptive.ts';
import { wassersteinDistance } from '../stats/wasserstein.ts';
import { type AlphaProfile, byFeatureSet, featureColumn, FEATURES, type FeatureSet } from './features.ts';
import { cumulativeProbability, windowProbabilities } from './probability.ts';
import type { Reference } from './reference.ts';

export interface Score {
  probability: number;
  /** How many of the reference's own subjects score lower. */
  subjectsBelow: number;
  byWindow: number[];
}

export interface FeatureSummary {
  name: string;
  /** Means over the windows, of the natural logarithm of the share of power and of its cumulative probability. */
  logShare: number;
  probability: number;
  /** From the reference's distribution, in natural-log units, whichever the direction. */
  wasserstein: number;
}

export interface Normality {
  scores: Record<FeatureSet, Score>;
  features: FeatureSummary[];
  /** Kept with the result, so that it can be drawn and reported after the reference is deleted. */
  reference: Omit<Reference, 'quantiles'>;
}

export function compareWithReference(
  { features }: AlphaProfile,
  { quantiles, ...reference }: Reference,
): Normality {
  const windows = windowProbabilities(features, quantiles);
  return {
    scores: byFeatureSet((set) => {
      const probability = mean(windows[set]);
      const subjectsBelow = reference.subjectScores[set].filter((score) => score < probability).length;
      return { probability, subjectsBelow, byWindow: windows[set] };
    }),
    features: FEATURES.map(({ name }, feature) => {
      const values = featureColumn(features, feature);
      return {
        name,
        logShare: mean(values),
        probability: mean(values.map((value) => cumulativeProbability(quantiles[feature], value))),
        wasserstein: wassersteinDistance(values, quantiles[feature]),
      };
    }),
    reference,
  };
}

/** A score's place among the reference's subjects, in words. */
export function positionText({ subjectsBelow }: Score, subjects: number): string {
  if (subjectsBelow === 0) return `lower than all ${subjects} reference subjects`;
  return `higher than ${subjectsBelow === subjects ? 'all' : `${subjectsBelow} of the`} ${subjects} reference subjects`;
}
