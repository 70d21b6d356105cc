/** Graph measures of a thresholded, weighted network (Hu 2023, section 2.2.4). */
import { clamp } from '../stats/descriptive.ts';
import { Random } from '../stats/random.ts';
import { type Link, linkCount, nodePairs, strongestLinks } from './links.ts';

export interface GraphMeasures {
  /** The share of all possible links that was kept. */
  density: number;
  /** Each against its mean over random graphs with the same weights; null where that is undefined. */
  clustering: number | null;
  pathLength: number | null;
  smallWorld: number | null;
  /** The same two before they are divided. */
  rawClustering: number;
  rawPathLength: number | null;
  /** The share of pairs of electrodes that some path joins. Path length is the mean over these alone. */
  connectedShare: number;
}

const RANDOM_GRAPHS = 100;
/** The densities of the thesis's figures 2.1 to 2.5. */
const CURVE_DENSITIES = Array.from({ length: 16 }, (_, step) => (step + 1) / 20);
/** A graph costs nodes³ steps, so the curve of a dense montage takes fewer random graphs at each density. */
const STEPS_PER_DENSITY = 1e7;
const FEWEST_RANDOM_GRAPHS = 4;

export function graphMeasures(
  matrix: readonly (readonly number[])[],
  density: number,
  seed: number,
  randomGraphs = RANDOM_GRAPHS,
): GraphMeasures {
  const nodes = matrix.length;
  const kept = strongestLinks(matrix, density).filter(({ weight }) => weight > 0);
  const links = kept.map((link) => ({ ...link, weight: link.weight / kept[0].weight }));
  const rawClustering = clusteringOf(links, nodes);
  const paths = shortestPaths(links, nodes);
  const chance = byChance(links, nodes, randomGraphs, new Random(seed));
  const clustering = rawClustering / chance.clustering;
  const pathLength = paths.meanLength / chance.pathLength;
  return {
    density,
    clustering: finiteOrNull(clustering),
    pathLength: finiteOrNull(pathLength),
    smallWorld: finiteOrNull(clustering / pathLength),
    rawClustering,
    rawPathLength: finiteOrNull(paths.meanLength),
    connectedShare: paths.connectedShare,
  };
}

/** The measures at densities from 5% to 80%. */
export function densityCurve(matrix: readonly (readonly number[])[], seed: number): GraphMeasures[] {
  const affordable = Math.floor(STEPS_PER_DENSITY / matrix.length ** 3);
  const randomGraphs = clamp(affordable, FEWEST_RANDOM_GRAPHS, RANDOM_GRAPHS);
  return CURVE_DENSITIES.map((density) => graphMeasures(matrix, density, seed, randomGraphs));
}

/** Mean measures of Erdős–Rényi graphs: the same weights on pairs drawn at random. */
function byChance(
  links: readonly Link[],
  nodes: number,
  graphs: number,
  random: Random,
): { clustering: number; pathLength: number } {
  const pairs = nodePairs(nodes);
  const means = { clustering: 0, pathLength: 0 };
  for (let graph = 0; graph < graphs; graph++) {
    const places = random.shuffled(pairs);
    const moved = links.map(({ weight }, link) => ({ from: places[link][0], to: places[link][1], weight }));
    means.clustering += clusteringOf(moved, nodes) / graphs;
    means.pathLength += shortestPaths(moved, nodes).meanLength / graphs;
  }
  return means;
}

/** The mean over all nodes of the geometric-mean triangle weight (Onnela 2005); 0 for a node of one link. */
function clusteringOf(links: readonly Link[], nodes: number): number {
  const roots = new Float64Array(nodes * nodes);
  const degrees = new Float64Array(nodes);
  for (const { from, to, weight } of links) {
    roots[from * nodes + to] = roots[to * nodes + from] = Math.cbrt(weight);
    degrees[from]++;
    degrees[to]++;
  }
  const perTriangle = degrees.map((degree) => (degree > 1 ? 1 / (degree * (degree - 1)) : 0));
  let total = 0;
  for (const { from, to } of links) {
    let closed = 0;
    for (let third = 0; third < nodes; third++)
      closed += roots[from * nodes + third] * roots[to * nodes + third];
    total += closed * roots[from * nodes + to] * (perTriangle[from] + perTriangle[to]);
  }
  return total / nodes;
}

/** Floyd and Warshall's algorithm, a link being 1 ÷ weight long. */
function shortestPaths(
  links: readonly Link[],
  nodes: number,
): { meanLength: number; connectedShare: number } {
  const lengths = new Float64Array(nodes * nodes).fill(Infinity);
  for (const { from, to, weight } of links)
    lengths[from * nodes + to] = lengths[to * nodes + from] = 1 / weight;
  for (let via = 0; via < nodes; via++) {
    for (let from = 0; from < nodes; from++) {
      const firstLeg = lengths[from * nodes + via];
      if (firstLeg === Infinity) continue;
      for (let to = from + 1; to < nodes; to++) {
        const length = firstLeg + lengths[via * nodes + to];
        if (length < lengths[from * nodes + to])
          lengths[from * nodes + to] = lengths[to * nodes + from] = length;
      }
    }
  }
  let total = 0;
  let joined = 0;
  for (const length of lengths) {
    if (length === Infinity) continue;
    total += length;
    joined++;
  }
  return { meanLength: total / joined, connectedShare: joined / 2 / linkCount(nodes) };
}

function finiteOrNull(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}
