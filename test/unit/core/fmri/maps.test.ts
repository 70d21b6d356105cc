import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { alignRun } from '../../../../src/core/fmri/alignment.ts';
import { thresholdMap } from '../../../../src/core/fmri/maps/clusters.ts';
import { compareMaps } from '../../../../src/core/fmri/maps/compare.ts';
import { clusterKey, concordanceOf } from '../../../../src/core/fmri/maps/concordance.ts';
import { clusterPFwe, eulerDensities } from '../../../../src/core/fmri/maps/random-field.ts';
import { thresholdRule } from '../../../../src/core/fmri/parameters.ts';
import { IDENTITY, scaleAndShift } from '../../../../src/core/space/affine.ts';
import { dataPath, hasData } from '../../../support/data.ts';
import { facePath, numberRows, readImage } from '../../../support/fmri.ts';

const ANY_SIZE = thresholdRule.parse({ clusterRule: 'size', minVoxels: 1 });

function mapOf(grid, voxels, values, more = {}, effectDf = null, errorDf = 100) {
  const fit = { grid, voxels, fwhmVoxels: [2, 2, 2], resels: [1, 10, 50, 100], ...more };
  return { fit, values, field: { effectDf, errorDf }, tested: [{ f: values, t: values }] };
}

/** A T map of 10 × 10 × 10 voxels of 10 mm, from the value at some of them. */
function sparseMap(
  peaks: [x: number, y: number, z: number, t: number][],
  affine = scaleAndShift([10, 10, 10], [0, 0, 0]),
) {
  const values = new Float32Array(1000);
  for (const [x, y, z, t] of peaks) values[x + 10 * y + 100 * z] = t;
  return thresholdMap(
    mapOf({ shape: [10, 10, 10], affine }, Int32Array.from(values.keys()), values),
    ANY_SIZE,
  );
}

test.skipIf(!hasData)("densities and cluster probabilities equal SPM's", () => {
  numberRows(dataPath('fmri', 'rft-values.tsv'), 1).forEach(([, df1, errorDf, height, ...rest]) => {
    const field = { effectDf: df1 === 1 ? null : df1, errorDf };
    eulerDensities(field, height).forEach((density, d) => expect(density / rest[d]).toBeCloseTo(1, 8));
    expect(clusterPFwe(field, rest.slice(4, 8), height, rest[8]) / rest[9]).toBeCloseTo(1, 6);
  });
});

test.skipIf(!hasData).each(['F', 'T'])("SPM's %s map gives SPM's cluster table", async (statistic) => {
  const summary = JSON.parse(readFileSync(facePath('spm', 'summary.json'), 'utf8'));
  const { grid, values } = await readImage(facePath('spm', `spm${statistic}.nii.gz`));
  const mask = (await readImage(facePath('spm', 'mask.nii.gz'))).values;
  const voxels = Int32Array.from(mask.keys()).filter((voxel) => mask[voxel] > 0);
  const map = mapOf(
    grid,
    voxels,
    Float32Array.from(voxels, (voxel) => values[voxel]),
    summary,
    statistic === 'F' ? 3 : null,
    331,
  );
  const { clusters } = thresholdMap(map, ANY_SIZE);
  const expected = summary[statistic].clusters.toSorted((a, b) => b.peak - a.peak);
  expect(clusters.map(({ members }) => members.length)).toEqual(expected.map(({ size }) => Math.round(size)));
  clusters.forEach(({ pFwe, peakPFwe }, index) => {
    expect(pFwe).toBeCloseTo(expected[index].pFWE, 4);
    expect(peakPFwe).toBeCloseTo(expected[index].peakPFWE, 4);
  });
  expect(thresholdMap(map, thresholdRule.parse({})).clusters).toHaveLength(
    summary[statistic].significantClusters,
  );
});

test('voxels join across an edge, but not across a corner or the end of a row', () => {
  expect(
    sparseMap([
      [1, 1, 1, 9],
      [2, 2, 1, 8],
    ]).clusters,
  ).toHaveLength(1);
  expect(
    sparseMap([
      [1, 1, 1, 9],
      [2, 2, 2, 8],
    ]).clusters,
  ).toHaveLength(2);
  expect(
    sparseMap([
      [9, 1, 1, 9],
      [0, 2, 1, 8],
    ]).clusters,
  ).toHaveLength(2);
});

test('each concordance class follows from where the clusters lie, and the reader can overrule', () => {
  const zone = [{ centreMm: [10, 10, 10], radiusMm: 5 }];
  const classOf = (peaks, rulings = {}) => concordanceOf(sparseMap(peaks), zone, rulings).class;
  expect(classOf([])).toBe('Null');
  expect(classOf([[3, 1, 1, 9]])).toBe('C');
  expect(classOf([[4, 1, 1, 9]])).toBe('D');
  expect(
    classOf([
      [3, 1, 1, 9],
      [8, 8, 8, 5],
    ]),
  ).toBe('C+');
  expect(
    classOf([
      [3, 1, 1, 5],
      [8, 8, 8, 9],
    ]),
  ).toBe('D+');
  expect(classOf([[3, 1, 1, 9]], { [clusterKey([30, 10, 10])]: false })).toBe('D');
});

test('two maps are compared by overlap and by the distance between their peaks', () => {
  const a = sparseMap([
    [1, 1, 1, 9],
    [2, 1, 1, 5],
  ]);
  expect(
    compareMaps(
      a,
      sparseMap([
        [2, 1, 1, 5],
        [5, 4, 1, 9],
      ]),
    ),
  ).toMatchObject({ dice: 0.5, peakDistanceMm: 50, correlation: expect.closeTo(0.234, 3) });
  expect(compareMaps(a, sparseMap([], IDENTITY))).toBeNull();
});

test('a run is aligned only when its count and TR fit the markers', () => {
  const marked = Array.from({ length: 103 }, (_, volume) => 10 + 2.0001 * volume);
  const timing = { scans: 100, trSeconds: 2 };
  expect(() => alignRun('a.nii', timing, marked, null)).toThrow(
    /a.nii has 100 volumes and the EEG marks 103/,
  );
  expect(alignRun('a.nii', timing, marked, 3)).toEqual({
    startSeconds: expect.closeTo(16.0003, 6),
    clockRatio: expect.closeTo(1.00005, 8),
  });
  expect(() => alignRun('a.nii', timing, marked, 5)).toThrow(/last 2 without EEG/);
  expect(() => alignRun('a.nii', { scans: 103, trSeconds: 2.5 }, marked, null)).toThrow(/TR of 2.5 s/);
});
