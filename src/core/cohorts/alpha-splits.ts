/** The classification experiment of Varatharajah 2021: a reference from some people, a ROC curve from the others. */
import { type AlphaProfile, FEATURE_SETS, type FeatureSet } from '../alpha/features.ts';
import { personProbability, pooled } from '../alpha/probability.ts';
import { pairsOf } from '../stats/anova.ts';
import { mean, standardDeviation } from '../stats/descriptive.ts';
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
export interface Classification extends Record<Metric, number> {
  featureSet: FeatureSet;
  negative: string;
  positive: string;
  sd: Record<Metric, number>;
  /** The mean true-positive rate at `ROC_GRID`. */
  meanRoc: number[];
}

export const ROC_GRID = Array.from({ length: 101 }, (_, index) => index / 100);
/** The paper took 96 of its 144 healthy people. */
const REFERENCE_SHARE = 2 / 3;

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
): Classification[] {
  const scoresBySplit = Array.from({ length: splitCount }, (_, index) => {
    const { reference, test } = drawSplit(subjects, groups[0], new Random(seed, index));
    const quantiles = pooled(peopleOf(reference))();
    return byGroup(test, groups).map((members) =>
      members.map(({ measure }) => personProbability(measure.features, quantiles)),
    );
  });
  return pairsOf([...groups.keys()]).flatMap(([negative, positive]) => {
    const testable = scoresBySplit.filter(
      (scores) => scores[negative].length > 0 && scores[positive].length > 0,
    );
    if (testable.length === 0) return [];
    return FEATURE_SETS.map((featureSet) => {
      const outcomes = testable.map((scores) => {
        const [positives, negatives] = [positive, negative].map((group) =>
          scores[group].map((score) => -score[featureSet]),
        );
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
        meanRoc: ROC_GRID.map((rate) => mean(outcomes.map(({ curve }) => heightAt(curve, rate)))),
      };
    });
  });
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

function heightAt(curve: readonly RocPoint[], falsePositiveRate: number): number {
  return curve.findLast((point) => point.falsePositiveRate <= falsePositiveRate)!.truePositiveRate;
}
