/** Superparamagnetic clustering (Blatt, Wiseman and Domany 1996), with Wave_clus's choice of clusters. */
import { mean } from '../../stats/descriptive.ts';
import type { Random } from '../../stats/random.ts';
import { type Edge, neighbourGraph } from './graph.ts';

export const TEMPERATURE_STEP = 0.01;
export const HOTTEST = 0.25;
const SPIN_STATES = 20;
const SWEEPS = 100;
const SETTLING_SWEEPS = 20;
/** Two candidates that share this much of the smaller are the same cluster at two temperatures. */
const SAME_CLUSTER_SHARE = 0.7;
/** The main cluster has dissolved once it and what split from it hold under this share of its last size. */
const DISSOLVED_SHARE = 0.4;

/** Lists of point numbers, the longest first. */
export type Clusters = number[][];

class Components {
  private readonly parents: Int32Array;

  constructor(count: number) {
    this.parents = new Int32Array(count);
    for (let point = 0; point < count; point++) this.parents[point] = point;
  }

  rootOf(point: number): number {
    const { parents } = this;
    while (parents[point] !== point) point = parents[point] = parents[parents[point]];
    return point;
  }

  join(a: number, b: number): void {
    this.parents[this.rootOf(a)] = this.rootOf(b);
  }
}

/** The clusters at each temperature from 0 to `HOTTEST`. */
export function clustersByTemperature(
  points: readonly Float32Array[],
  random: Random,
  progress: (fraction: number) => void,
): Clusters[] {
  const edges = neighbourGraph(points);
  const meanLength = mean(edges.map(({ length }) => length)) || 1;
  const meanDegree = (2 * edges.length) / points.length;
  const ends = new Int32Array(edges.flatMap(({ a, b }) => [a, b]));
  const couplings = Float64Array.from(
    edges,
    ({ length }) => Math.exp(-0.5 * (length / meanLength) ** 2) / meanDegree,
  );
  const spins = new Uint8Array(points.length);
  const steps = Math.round(HOTTEST / TEMPERATURE_STEP);
  return Array.from({ length: steps + 1 }, (_, step) => {
    progress(step / steps);
    const chances = couplings.map((coupling) =>
      step === 0 ? 1 : -Math.expm1(-coupling / (step * TEMPERATURE_STEP)),
    );
    return linked(edges, togetherness(ends, chances, spins, random), points.length);
  });
}

/** One Swendsen–Wang sweep, which gives each point's component. `ends` holds the two points of each edge in turn. */
function sweep(ends: Int32Array, chances: Float64Array, spins: Uint8Array, random: Random): Int32Array {
  const bonded = new Components(spins.length);
  for (let edge = 0; edge < chances.length; edge++) {
    const a = ends[2 * edge];
    const b = ends[2 * edge + 1];
    if (spins[a] === spins[b] && random.next() < chances[edge]) bonded.join(a, b);
  }
  return respun(bonded, spins, random);
}

function respun(bonded: Components, spins: Uint8Array, random: Random): Int32Array {
  const roots = new Int32Array(spins.length);
  for (let point = 0; point < spins.length; point++) {
    roots[point] = bonded.rootOf(point);
    if (roots[point] === point) spins[point] = random.below(SPIN_STATES);
  }
  for (let point = 0; point < spins.length; point++) spins[point] = spins[roots[point]];
  return roots;
}

function countTogether(counts: Float64Array, ends: Int32Array, roots: Int32Array): void {
  for (let edge = 0; edge < counts.length; edge++)
    counts[edge] += +(roots[ends[2 * edge]] === roots[ends[2 * edge + 1]]);
}

/** The share of the sweeps in which each edge's ends are in one component. */
function togetherness(
  ends: Int32Array,
  chances: Float64Array,
  spins: Uint8Array,
  random: Random,
): Float64Array {
  const counts = new Float64Array(chances.length);
  for (let done = 0; done < SWEEPS; done++) {
    const roots = sweep(ends, chances, spins, random);
    if (done >= SETTLING_SWEEPS) countTogether(counts, ends, roots);
  }
  return counts.map((count) => count / (SWEEPS - SETTLING_SWEEPS));
}

/** Joins the ends that were mostly together, and each point to the neighbour that it was most often with. */
function linked(edges: readonly Edge[], shares: Float64Array, count: number): Clusters {
  const clusters = new Components(count);
  const best = Array.from({ length: count }, (_, point) => ({ partner: point, share: 0 }));
  edges.forEach(({ a, b }, edge) => {
    const share = shares[edge];
    if (share > 0.5) clusters.join(a, b);
    if (share > best[a].share) best[a] = { partner: b, share };
    if (share > best[b].share) best[b] = { partner: a, share };
  });
  best.forEach(({ partner }, point) => clusters.join(point, partner));
  return [...Map.groupBy(best.keys(), (point) => clusters.rootOf(point)).values()].sort(
    (a, b) => b.length - a.length,
  );
}

/** The clusters that appear as the temperature rises, and the hottest step that gave one. */
export function chooseClusters(
  byTemperature: readonly Clusters[],
  leastSize: number,
): { clusters: Clusters; step: number } {
  let chosen: Clusters = [byTemperature[0][0]];
  let hottest = 0;
  for (let step = 1; step < byTemperature.length; step++) {
    const [before, now] = [byTemperature[step - 1], byTemperature[step]];
    const growth = now.map(({ length }, rank) => length - (before[rank]?.length ?? 0));
    const lastGrown = growth.findLastIndex((added) => added > leastSize);
    const splitOff = Math.max(0, ...growth.slice(1));
    if (now[0].length + splitOff < DISSOLVED_SHARE * before[0].length) break;
    if (lastGrown < 0) continue;
    const candidates = now.slice(0, lastGrown + 1);
    chosen = [
      ...chosen.filter((cooler) => !candidates.some((hotter) => areSame(cooler, hotter))),
      ...candidates,
    ];
    hottest = step;
  }
  return { clusters: chosen, step: hottest };
}

function areSame(a: readonly number[], b: readonly number[]): boolean {
  return new Set(a).intersection(new Set(b)).size >= SAME_CLUSTER_SHARE * Math.min(a.length, b.length);
}
