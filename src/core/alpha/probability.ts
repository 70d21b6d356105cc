/** The probability of normality (Varatharajah 2021, equation 1), against each feature's quantiles in healthy people. */
import { mean, sum } from '../stats/descriptive.ts';
import { PAPER_DERIVATIONS } from './derivations.ts';
import { type AlphaProfile, byFeatureSet, type FeatureSet, featureNames, isInSet } from './features.ts';

/** Quantile i stands at probability (i + ½) ÷ this, so that no value's probability is under 0.0025. */
export const QUANTILE_COUNT = 200;

/** For each feature, its quantiles in rising order. */
export type Quantiles = number[][];

/**
 * Returns the quantiles of these subjects' pooled windows, less one subject if asked. The paper's subjects had
 * equal numbers of windows; here each subject weighs the same, however long their recording.
 */
export function pooled(subjects: readonly Pick<AlphaProfile, 'features'>[]): (leftOut?: number) => Quantiles {
  const owners = subjects.flatMap(({ features }, subject) => features.map(() => subject));
  const rows = subjects.flatMap(({ features }) => features);
  const weights = subjects.map(({ features }) => 1 / features.length);
  const columns = rows[0].map((_, feature) => {
    const values = Float64Array.from(rows, (row) => row[feature]);
    const order = Uint32Array.from(rows.keys()).sort((a, b) => values[a] - values[b]);
    return { values: values.map((_, rank) => values[order[rank]]), owners: order.map((row) => owners[row]) };
  });
  return (leftOut) => {
    const step = (subjects.length - Number(leftOut !== undefined)) / QUANTILE_COUNT;
    return columns.map((column) => {
      const quantiles: number[] = [];
      for (let rank = 0, reached = 0; rank < rows.length; rank++) {
        if (column.owners[rank] === leftOut) continue;
        reached += weights[column.owners[rank]];
        while ((quantiles.length + 0.5) * step <= reached) quantiles.push(column.values[rank]);
      }
      return quantiles;
    });
  };
}

/** Linear between quantiles, and level beyond the outermost. */
export function cumulativeProbability(quantiles: readonly number[], value: number): number {
  let [below, above] = [-1, quantiles.length];
  while (above - below > 1) {
    const middle = (below + above) >> 1;
    if (quantiles[middle] <= value) below = middle;
    else above = middle;
  }
  if (below < 0) return 0.5 / quantiles.length;
  const between =
    above < quantiles.length ? (value - quantiles[below]) / (quantiles[above] - quantiles[below]) : 0;
  return (below + between + 0.5) / quantiles.length;
}

/** Each feature's cumulative probability in each window. */
export function featureProbabilities(features: readonly number[][], quantiles: Quantiles): number[][] {
  return features.map((row) => row.map((value, feature) => cumulativeProbability(quantiles[feature], value)));
}

/** For each window, the geometric mean of a set's probabilities. */
export function geometricMeans(
  probabilities: readonly number[][],
  derivations: readonly string[],
): Record<FeatureSet, number[]> {
  const logs = probabilities.map((row) => row.map(Math.log));
  return byFeatureSet((set) => {
    const members = [...featureNames(derivations).keys()].filter((feature) =>
      isInSet(feature, set, derivations),
    );
    return logs.map((row) => Math.exp(sum(members.map((feature) => row[feature])) / members.length));
  });
}

export function windowProbabilities(
  features: readonly number[][],
  quantiles: Quantiles,
  derivations: readonly string[] = PAPER_DERIVATIONS,
): Record<FeatureSet, number[]> {
  return geometricMeans(featureProbabilities(features, quantiles), derivations);
}

/** A person's probability of normality is the mean over their windows. */
export function personProbability(
  features: readonly number[][],
  quantiles: Quantiles,
  derivations: readonly string[] = PAPER_DERIVATIONS,
): Record<FeatureSet, number> {
  const windows = windowProbabilities(features, quantiles, derivations);
  return byFeatureSet((set) => mean(windows[set]));
}
