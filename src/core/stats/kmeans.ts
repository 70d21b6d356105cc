import { mean, type Numbers, standardDeviation, sum } from './descriptive.ts';
import type { Random } from './random.ts';

const RESTARTS = 8;
/** Starting points are compared on at most this many rows; the best is then refined on all of them. */
const TRIAL_ROWS = 2000;
const MOST_ITERATIONS = 100;

interface Partition {
  /** Fewer than asked for when there are fewer distinct rows. None is without members. */
  centroids: number[][];
  /** Each row's centroid. */
  labels: Int32Array;
  /** Each row's squared distance from its centroid. */
  squaredDistances: Float64Array;
}

/** Lloyd's (1982) algorithm from the best of several k-means++ starts (Arthur and Vassilvitskii 2007). */
export function kMeans(rows: readonly Numbers[], clusterCount: number, random: Random): Partition {
  if (rows.length === 0) return assign(rows, []);
  const sample = rows.length > TRIAL_ROWS ? random.shuffled(rows).slice(0, TRIAL_ROWS) : rows;
  const best = Array.from({ length: RESTARTS }, () =>
    refine(sample, spreadOutStart(sample, clusterCount, random)),
  ).reduce((a, b) => (sum(b.squaredDistances) < sum(a.squaredDistances) ? b : a));
  return refine(rows, best.centroids);
}

/** Each column less its mean, over its standard deviation. A constant column becomes zeros. */
export function zScoreColumns(rows: readonly Numbers[]): number[][] {
  const scales = Array.from(rows[0] ?? [], (_, column) => {
    const values = rows.map((row) => row[column]);
    const varies = values.some((value) => value !== values[0]);
    return { centre: mean(values), spread: varies ? standardDeviation(values) : Infinity };
  });
  return rows.map((row) => scales.map(({ centre, spread }, column) => (row[column] - centre) / spread));
}

function squaredDistance(a: Numbers, b: Numbers): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += (a[i] - b[i]) * (a[i] - b[i]);
  return total;
}

/** Draws each centroid with a chance proportional to its squared distance from those already drawn. */
function spreadOutStart(rows: readonly Numbers[], count: number, random: Random): number[][] {
  const centroids: number[][] = [];
  const nearest = new Float64Array(rows.length).fill(Infinity);
  for (let chosen = random.below(rows.length); chosen >= 0 && centroids.length < count;) {
    const centroid = Array.from(rows[chosen]);
    centroids.push(centroid);
    rows.forEach((row, i) => (nearest[i] = Math.min(nearest[i], squaredDistance(row, centroid))));
    let remaining = random.next() * sum(nearest);
    chosen = nearest.findIndex((distance) => (remaining -= distance) < 0);
  }
  return centroids;
}

function assign(rows: readonly Numbers[], centroids: number[][]): Partition {
  const labels = new Int32Array(rows.length);
  const squaredDistances = new Float64Array(rows.length).fill(Infinity);
  for (let i = 0; i < rows.length; i++) {
    for (let label = 0; label < centroids.length; label++) {
      const distance = squaredDistance(rows[i], centroids[label]);
      if (distance >= squaredDistances[i]) continue;
      squaredDistances[i] = distance;
      labels[i] = label;
    }
  }
  return { centroids, labels, squaredDistances };
}

/** The mean of each cluster that still has members. */
function meansOf(rows: readonly Numbers[], { centroids, labels }: Partition): number[][] {
  const totals = centroids.map((centroid) => new Float64Array(centroid.length));
  const counts = new Int32Array(centroids.length);
  for (let i = 0; i < rows.length; i++) {
    const total = totals[labels[i]];
    counts[labels[i]]++;
    for (let column = 0; column < total.length; column++) total[column] += rows[i][column];
  }
  return totals.flatMap((total, label) =>
    counts[label] > 0 ? [Array.from(total, (value) => value / counts[label])] : [],
  );
}

function refine(rows: readonly Numbers[], start: number[][]): Partition {
  let partition = assign(rows, start);
  for (let iteration = 1; ; iteration++) {
    const { labels } = partition;
    partition = assign(rows, meansOf(rows, partition));
    if (partition.labels.every((label, i) => label === labels[i])) return partition;
    if (iteration >= MOST_ITERATIONS && new Set(partition.labels).size === partition.centroids.length) {
      return partition;
    }
  }
}
