import { expect, test } from 'vitest';
import { crossedValues, linkValues } from '../../../../src/core/networks/coupling.ts';
import { centredEpochs, compareNetworks } from '../../../../src/core/networks/discharges.ts';
import { graphMeasures } from '../../../../src/core/networks/graph.ts';
import { matrixOf, nodePairs, strengthOf } from '../../../../src/core/networks/links.ts';
import { networkSimilarity } from '../../../../src/core/networks/similarity.ts';
import { halfSines } from '../../../../src/core/networks/simulated-discharge.ts';
import { Random } from '../../../../src/core/stats/random.ts';
import reference from '../../../reference/networks.json' with { type: 'json' };
import { largestDifference } from '../../../support/numbers.ts';

const chirps = (count: number, length: number) =>
  Float32Array.from({ length: count * length }, (_, index) => {
    const [k, n] = [Math.floor(index / length), index % length];
    return Math.sin(0.003 * (n + 3 * k) ** 2) + 0.5 * Math.cos(0.31 * (k + 1) * n) + k;
  });
const links = Array.from({ length: 171 }, (_, link) => Math.sin(link ** 2 + 1) ** 2);
const networkOf = (values: number[], nodes: number) => ({
  electrodes: Array.from({ length: nodes }, (_, node) => `E${node}`),
  matrix: matrixOf(values, nodes),
});

test("cross-correlation's z equals its definition, in any lane and across epochs", () => {
  const shape = { measure: 'cc', channels: 4, rateHz: 100 } as const;
  const epochs = Array.from({ length: 5 }, () => chirps(4, 100));
  for (const row of [...linkValues(shape, epochs), ...crossedValues(shape, [epochs.slice(0, 2)])]) {
    expect(largestDifference(row, reference.correlation)).toBeLessThan(1e-4);
  }
});

test('the wPLI equals its definition', () => {
  const [row] = linkValues({ measure: 'alpha', channels: 4, rateHz: 100 }, [chirps(8, 200)]);
  expect(largestDifference(row, reference.wpli)).toBeLessThan(1e-5);
});

test.each(reference.graphs)("graph measures at a density of $density equal networkx's", (expected) => {
  const measures = graphMeasures(matrixOf(links, 19), expected.density, 1);
  expect(measures.rawClustering).toBeCloseTo(expected.rawClustering, 10);
  expect(measures.rawPathLength).toBeCloseTo(expected.rawPathLength, 10);
  expect(measures.connectedShare).toBeCloseTo(expected.connectedShare, 10);
});

test('a ring lattice is a small world, and a random graph is not', () => {
  const random = new Random(2);
  const ring = nodePairs(40).map(([from, to]) => (Math.min(to - from, 40 - to + from) <= 5 ? 1 : 0));
  const lattice = graphMeasures(matrixOf(ring, 40), 200 / 780, 1);
  // A ring with k neighbours has a clustering of 3(k − 2) ÷ 4(k − 1).
  expect(lattice.rawClustering).toBeCloseTo(2 / 3, 10);
  expect(lattice.smallWorld).toBeGreaterThan(1.8);
  expect(graphMeasures(matrixOf(random.shuffled(ring), 40), 200 / 780, 1).smallWorld).toBeCloseTo(1, 0.5);
});

test('a network without links has no graph measures', () => {
  expect(graphMeasures(matrixOf([0, 0, 0, 0, 0, 0], 4), 0.25, 1)).toMatchObject({
    clustering: null,
    pathLength: null,
    smallWorld: null,
    connectedShare: 0,
  });
});

test('strength and rGED take the strongest tenth of the links', () => {
  const rising = Array.from({ length: 45 }, (_, link) => link);
  const moved = rising.with(44, 0.5).with(43, 0.5);
  expect(strengthOf(matrixOf(rising, 10))).toBe(42);
  // Two of five links differ: two insertions and two deletions.
  expect(networkSimilarity(networkOf(rising, 10), networkOf(moved, 10)).rged).toBeCloseTo(1 - 4 / 10);
});

test('networks are compared by electrode name', () => {
  const network = networkOf(links, 19);
  const reversed = {
    electrodes: network.electrodes.toReversed().slice(1),
    matrix: network.matrix
      .map((row) => row.toReversed().slice(1))
      .toReversed()
      .slice(1),
  };
  expect(networkSimilarity(network, reversed)).toEqual({ correlation: expect.closeTo(1, 10), rged: 1 });
});

test("the one-tailed signed-rank test equals SciPy's", () => {
  const coarse = (values: number[]) =>
    networkOf(
      values.map((value) => Math.round(value * 32) / 32),
      19,
    );
  const [strong, weak] = [coarse(links), coarse(links.map((_, link) => Math.cos(link) ** 4))];
  const [first, , last] = compareNetworks({ discharge: strong, all: weak, free: strong });
  expect(largestDifference([first.p, last.p], reference.greater)).toBeLessThan(1e-9);
});

test('discharge epochs are centred, apart and wholly in clean EEG', () => {
  const clean = [
    { onset: 0, duration: 10 },
    { onset: 20, duration: 10 },
  ];
  expect(centredEpochs([25, 0.2, 5, 5.3, 9.8, 15, 20.5], clean, 100)).toEqual([450, 2000, 2450]);
});

test('the simulated discharge peaks at 5, −4 and 2', () => {
  const values = [-0.04, 0, 0.09, 0.25, 0.36].map(halfSines);
  expect(largestDifference(values, [0, 5, -4, 2, 0])).toBeLessThan(1e-9);
});
