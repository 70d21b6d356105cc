/** The classification experiment of Varatharajah 2021: a reference from some people, a ROC curve from the others. */
import { type AlphaProfile, FEATURE_SETS, type FeatureSet } from '../alpha/features.ts';
import { personProbability, pooled } from '../alpha/probability.ts';
import { pairsOf } from '../stats/sampling.ts';
import { mean, quantileOfSorted, standardDeviation } from '../stats/descriptive.ts';
import { Random } from '../stats/random.ts';
import { areaUnder, convexHullPoint, rocCurve, type RocPoint } from '../stats/roc.ts';
import { byGroup, type Measured, type Subject } from './method.ts';

export type AlphaSubject = Measured<Pick<AlphaProfile, 'features'>>;

export interface Split<T> {
  reference: T[];
  test: T[];
}

type Metric = 'auc' | 'precision' | 'recall' | 'f1';

/** Means over the splits. A lower score calls a subject `positive`. */
export interface SplitClassification extends Record<Metric, number> {
  featureSet: FeatureSet;
  negative: string;
  positive: string;
  sd: Record<Metric, number>;
  /** The mean true-positive rate at `ROC_GRID`. */
  meanRoc: number[];
  /** Its 95% band, from resampling the subjects. The splits' own spread would understate it, since all test the same patients. Absent from version 1. */
  band?: { low: number[]; high: number[] };
}

export const ROC_GRID = Array.from({ length: 101 }, (_, index) => index / 100);
/** The paper took 96 of its 144 healthy people. */
const REFERENCE_SHARE = 2 / 3;
const BAND_RESAMPLES = 100;

/** Draws people, not recordings: whoever is in the reference is tested in no group. */
export function drawSplit<T extends Subject>(
  subjects: readonly T[],
  referenceGroup: string,
  random: Random,
): Split<T> {
  const candidates = subjects.filter(({ group }) => group === referenceGroup);
  const people = random.shuffled(new Set(candidates.map(({ person }) => person)));
  const drawn = new Set(people.slice(0, Math.round(REFERENCE_SHARE * people.length)));
  return {
    reference: candidates.filter(({ person }) => drawn.has(person)),
    test: subjects.filter(({ person }) => !drawn.has(person)),
  };
}

/** Each person once, with the windows of all their recordings. */
export function peopleOf(subjects: readonly AlphaSubject[]): { person: string; features: number[][] }[] {
  return Array.from(
    Map.groupBy(subjects, ({ person }) => person),
    ([person, own]) => ({
      person,
      features: own.flatMap(({ measure }) => measure.features),
    }),
  );
}

export function classify(
  subjects: readonly AlphaSubject[],
  groups: readonly string[],
  splitCount: number,
  seed: number,
  derivations?: readonly string[],
): SplitClassification[] {
  const scoresBySplit = Array.from({ length: splitCount }, (_, index) => {
    const { reference, test } = drawSplit(subjects, groups[0], new Random(seed, index));
    const quantiles = pooled(peopleOf(reference))();
    return byGroup(test, groups).map((members) =>
      members.map(({ measure, member }) => ({
        member,
        ...personProbability(measure.features, quantiles, derivations),
      })),
    );
  });
  return pairsOf([...groups.keys()]).flatMap(([negative, positive]) => {
    const testable = scoresBySplit.filter(
      (scores) => scores[negative].length > 0 && scores[positive].length > 0,
    );
    if (testable.length === 0) return [];
    return FEATURE_SETS.map((featureSet) => {
      const samples = testable.map((scores) =>
        [positive, negative].map((group) =>
          scores[group].map((score) => ({ member: score.member, value: -score[featureSet] })),
        ),
      );
      const outcomes = samples.map((sides) => {
        const [positives, negatives] = sides.map((side) => side.map(({ value }) => value));
        return outcomeOf(positives, negatives);
      });
      const over = (summary: (values: number[]) => number): Record<Metric, number> => {
        const [auc, precision, recall, f1] = (['auc', 'precision', 'recall', 'f1'] as const).map((metric) =>
          summary(outcomes.map((outcome) => outcome[metric])),
        );
        return { auc, precision, recall, f1 };
      };
      return {
        featureSet,
        negative: groups[negative],
        positive: groups[positive],
        ...over(mean),
        sd: over((values) => standardDeviation(values, 1)),
        meanRoc: meanHeights(outcomes.map(({ curve }) => curve)),
        band: bandOf(samples, new Random(seed)),
      };
    });
  });
}

/** `samples` holds each split's positives and negatives. A subject drawn twice counts twice in every split that tests them. */
function bandOf(
  samples: readonly { member: number; value: number }[][][],
  random: Random,
): NonNullable<SplitClassification['band']> {
  const groups = [0, 1].map((side) => [
    ...new Set(samples.flatMap((sides) => sides[side].map(({ member }) => member))),
  ]);
  const curves = Array.from({ length: BAND_RESAMPLES }, () => {
    const drawn = Map.groupBy(
      groups.flatMap((members) => members.map(() => members[random.below(members.length)])),
      Number,
    );
    const resampled = samples
      .map((sides) =>
        sides.map((side) => side.flatMap(({ member, value }) => drawn.get(member)?.map(() => value) ?? [])),
      )
      .filter((sides) => sides.every(({ length }) => length > 0));
    return meanHeights(resampled.map(([positives, negatives]) => rocCurve(positives, negatives)));
  }).filter(([first]) => Number.isFinite(first));
  const heights = ROC_GRID.map((_, step) => Float64Array.from(curves, (curve) => curve[step]).sort());
  const [low, high] = [0.025, 0.975].map((share) => heights.map((sorted) => quantileOfSorted(sorted, share)));
  return { low, high };
}

function outcomeOf(positives: number[], negatives: number[]): Record<Metric, number> & { curve: RocPoint[] } {
  const curve = rocCurve(positives, negatives);
  const { truePositiveRate: recall, falsePositiveRate } = convexHullPoint(curve);
  const hits = recall * positives.length;
  const precision = hits / (hits + falsePositiveRate * negatives.length);
  return {
    curve,
    auc: areaUnder(curve),
    precision,
    recall,
    f1: (2 * precision * recall) / (precision + recall),
  };
}

/** The curves' mean true-positive rate at `ROC_GRID`. */
function meanHeights(curves: readonly RocPoint[][]): number[] {
  const heights = curves.map((curve) => {
    let at = 0;
    return ROC_GRID.map((rate) => {
      while (curve[at + 1]?.falsePositiveRate <= rate) at++;
      return curve[at].truePositiveRate;
    });
  });
  return ROC_GRID.map((_, step) => mean(heights.map((own) => own[step])));
}
