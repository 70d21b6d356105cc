import { expect, test } from 'vitest';
import { thresholdMap } from '../../../../src/core/fmri/maps/clusters.ts';
import { thresholdRule } from '../../../../src/core/fmri/parameters.ts';
import { centredGrid } from '../../../../src/core/simulate/brain.ts';
import { voxelAt } from '../../../../src/core/space/grid.ts';
import { overlayOf } from '../../../../src/shared/fmri/figures/layers.ts';
import { slicePixels } from '../../../../src/shared/fmri/figures/pixels.ts';
import { positionAt, threePlanes } from '../../../../src/shared/fmri/figures/tiles.ts';

const grid = centredGrid([9, 9, 9], [10, 10, 10]);
const [f, t] = [new Float32Array(729), new Float32Array(729)];
const inBrain = new Uint8Array(729).fill(1);
const [rise, fall, eye] = [
  [-30, 0, 0],
  [30, 0, 0],
  [0, 40, 0],
].map((mm) => voxelAt(grid, mm));
[f[rise], t[rise], f[fall], t[fall], f[eye], inBrain[eye]] = [20, 5, 20, -5, 50, 0];
const fit = { grid, voxels: Int32Array.from(f.keys()), fwhmVoxels: [2, 2, 2], resels: [1, 1, 1, 1], inBrain };
const map = thresholdMap(
  { fit, statistic: 'F', values: f, field: { effectDf: 3, errorDf: 100 }, tested: [{ f, t }] },
  thresholdRule.parse({ clusterRule: 'size', minVoxels: 1 }),
);

test('a cluster outside the brain is set apart, though it is the highest', () => {
  expect([map.clusters, map.outsideBrain].map((list) => list.map(({ peak }) => peak))).toEqual([
    [20, 20],
    [50],
  ]);
});

test.each([false, true])(
  'an increase on the left is warm under the L, and a decrease cool (radiological: %s)',
  (isRadiological) => {
    const layout = threePlanes(grid, [0, 0, 0], isRadiological);
    const [axial] = layout.tiles;
    const rgb = slicePixels(
      { backdrop: { grid, values: new Uint8Array(729) }, overlay: overlayOf(map) },
      grid,
      axial,
      9,
      9,
    );
    const column = (letter: string) => (axial.sides[0] === letter ? 1 : 7);
    const warmth = (letter: string) => rgb[3 * (36 + column(letter))] - rgb[3 * (36 + column(letter)) + 2];
    expect(axial.sides[0]).toBe(isRadiological ? 'R' : 'L');
    expect([Math.sign(warmth('L')), Math.sign(warmth('R'))]).toEqual([1, -1]);
    expect(positionAt(layout, column('L') + 0.5, 4.5)).toEqual([-30, 0, 0]);
  },
);
