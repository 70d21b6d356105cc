import { yearsText } from '../eeg/age.ts';
import { mean } from '../stats/descriptive.ts';
import { wassersteinDistance } from '../stats/wasserstein.ts';
import { alphaIndexOf } from './alpha-index.ts';
import { chooseDerivations } from './derivations.ts';
import {
  allDerivationsOf,
  type AlphaProfile,
  byFeatureSet,
  type Derived,
  derivationsOf,
  featureColumn,
  featureNames,
  featurePlaces,
  type FeatureSet,
  narrowedProfile,
} from './features.ts';
import { cumulativeProbability, geometricMeans, windowProbabilities } from './probability.ts';
import { agesText, covers, type Reference } from './reference.ts';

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
  /** On the derivations used. Kept with the result, so that it can be drawn after the reference is deleted. */
  reference: Omit<Reference, 'quantiles' | 'spare' | 'people'>;
  /** The left-right index, and those of the reference's subjects in rising order. Absent before version 3. */
  index?: { value: number; subjects: number[] };
}

function sharedDerivations(profile: Derived, reference: Derived): string[] {
  const both = [profile, reference].map(allDerivationsOf);
  return chooseDerivations((name) => both.every((names) => names.includes(name)));
}

/** Why a patient of this age gets no score against the reference, or null. */
export function ageShortfall(
  reference: Pick<Reference, 'name' | 'youngest' | 'oldest'>,
  ageYears: number | null | undefined,
): string | null {
  if (covers(reference, ageYears) !== false) return null;
  return `The reference "${reference.name}" holds people of ${agesText(reference)}, and does not cover a patient of ${yearsText(ageYears!)}.`;
}

/** Why a recording's montage gets no score against the reference, or null. */
export function montageShortfall(profile: AlphaProfile, reference: Reference): string | null {
  const shared = sharedDerivations(profile, reference);
  const isWhole = shared.join() === derivationsOf(reference).join();
  if (isWhole || (shared.length > 0 && reference.people)) return null;
  const lacking = derivationsOf(reference).filter((name) => !allDerivationsOf(profile).includes(name));
  const earlier = reference.people
    ? ''
    : ' Built again by this version, it could score on other derivations.';
  return `The reference "${reference.name}" needs ${lacking.join(', ')}, which this recording does not give.${earlier}`;
}

/** On the best derivations that the two share. There must be no `montageShortfall`. */
export function compareWithReference(profile: AlphaProfile, whole: Reference): Normality {
  const derivations = sharedDerivations(profile, whole);
  const { features } = narrowedProfile(profile, derivations);
  const { quantiles, indices, ...reference } = narrowedReference(whole, derivations);
  const windows = windowProbabilities(features, quantiles, derivations);
  return {
    scores: byFeatureSet((set) => {
      const probability = mean(windows[set]);
      const subjectsBelow = reference.subjectScores[set].filter((score) => score < probability).length;
      return { probability, subjectsBelow, byWindow: windows[set] };
    }),
    features: featureNames(derivations).map((name, feature) => {
      const values = featureColumn(features, feature);
      return {
        name,
        logShare: mean(values),
        probability: mean(values.map((value) => cumulativeProbability(quantiles[feature], value))),
        wasserstein: wassersteinDistance(values, quantiles[feature]),
      };
    }),
    reference,
    index: { value: alphaIndexOf(features), subjects: indices },
  };
}

/** The reference as it would have been built on these derivations, its subjects scored on them too. */
function narrowedReference(
  whole: Reference,
  derivations: string[],
): Normality['reference'] & { quantiles: number[][]; indices: number[] } {
  const { spare, people = [], ...reference } = whole;
  const places = featurePlaces(whole, derivations);
  const rows = derivations.map((name) => allDerivationsOf(whole).indexOf(name));
  const quantiles = [...reference.quantiles, ...(spare?.quantiles ?? [])];
  const spectra = [...reference.spectra, ...(spare?.spectra ?? [])];
  const windows = people.map(({ probabilities }) =>
    geometricMeans(
      probabilities.map((row) => places.map((place) => row[place])),
      derivations,
    ),
  );
  const rising = (values: number[]): number[] => values.sort((a, b) => a - b);
  return {
    ...reference,
    derivations,
    quantiles: places.map((place) => quantiles[place]),
    spectra: rows.map((row) => spectra[row]),
    subjectScores:
      derivations.join() === derivationsOf(whole).join()
        ? reference.subjectScores
        : byFeatureSet((set) => rising(windows.map((own) => mean(own[set])))),
    indices: rising(people.map(({ indices }) => mean(rows.map((row) => indices[row >> 1])))),
  };
}

/** A score's place among the reference's subjects, in words. */
export function positionText({ subjectsBelow }: Score, subjects: number): string {
  if (subjectsBelow === 0) return `lower than all ${subjects} reference subjects`;
  return `higher than ${subjectsBelow === subjects ? 'all' : `${subjectsBelow} of the`} ${subjects} reference subjects`;
}
