/** K-means on z-scored features (Hu 2023, sections 4.2.5 and 5.2.6). */
import { mean, sum } from '../stats/descriptive.ts';
import { kMeans, zScoreColumns } from '../stats/kmeans.ts';
import type { Random } from '../stats/random.ts';
import { type FeatureKey, featureOf, type MeasuredBurst } from './features.ts';

export interface BurstCluster {
  count: number;
  /** The centroid, in z-scores and in each feature's own unit, in the order of the keys. */
  zScores: number[];
  means: number[];
  /** The index of the burst nearest to the centroid. */
  typical: number;
}

/** Clusters in falling order of the sum of their z-scores, and each burst's cluster, counted from 1. */
export function clusterBursts(
  bursts: readonly MeasuredBurst[],
  keys: readonly FeatureKey[],
  clusterCount: number,
  random: Random,
): { clusters: BurstCluster[]; numbers: Int32Array } {
  const rows = bursts.map((burst) => keys.map((key) => featureOf(burst, key)));
  const { centroids, labels, squaredDistances } = kMeans(zScoreColumns(rows), clusterCount, random);
  const order = [...centroids.keys()].sort((a, b) => sum(centroids[b]) - sum(centroids[a]));
  const membersOf = Map.groupBy(labels.keys(), (index) => labels[index]);
  const clusters = order.map((label) => {
    const members = membersOf.get(label)!;
    return {
      count: members.length,
      zScores: centroids[label],
      means: keys.map((_, column) => mean(members.map((index) => rows[index][column]))),
      typical: members.reduce((a, b) => (squaredDistances[b] < squaredDistances[a] ? b : a)),
    };
  });
  return { clusters, numbers: labels.map((label) => order.indexOf(label) + 1) };
}
