import { expect, test } from 'vitest';
import { inlineContext } from '../../../../src/core/analysis.ts';
import { coregister } from '../../../../src/core/fmri/prepare/coregister.ts';
import { realign } from '../../../../src/core/fmri/prepare/realign.ts';
import { correctSliceTiming, timesInOrder } from '../../../../src/core/fmri/prepare/slice-timing.ts';
import { invert, rigid } from '../../../../src/core/space/affine.ts';
import { smoother } from '../../../../src/core/space/smooth.ts';
import { coveredSpans, reslice } from '../../../../src/core/space/splines.ts';
import { centredGrid, headImage } from '../../../../src/core/simulate/brain.ts';
import { correlation, sum } from '../../../../src/core/stats/descriptive.ts';
import reference from '../../../reference/fmri.json' with { type: 'json' };
import { motionError, placementErrorMm } from '../../../support/fmri.ts';
import { largestDifference } from '../../../support/numbers.ts';

const DEGREE = Math.PI / 180;

test("reslicing equals SciPy's degree-4 spline wherever the volume reaches", () => {
  const { volume, toVoxels, moved } = reference.spline;
  const grid = centredGrid([9, 8, 7], [1, 1, 1]);
  const ours = reslice(Float32Array.from(volume), grid, toVoxels, coveredSpans(grid, [toVoxels]));
  const isCovered = (_: number, voxel: number) => ours[voxel] !== 0;
  expect(ours.filter(isCovered).length).toBeGreaterThan(300);
  expect(largestDifference(ours.filter(isCovered), moved.filter(isCovered))).toBeLessThan(0.002);
});

test('smoothing keeps the total and spreads it by the kernel plus a sixth of a voxel squared', () => {
  const volume = new Float32Array(21 ** 3);
  volume[(volume.length - 1) / 2] = 1;
  smoother(centredGrid([21, 21, 21], [3, 3, 4.5]), 8)(volume);
  const spread = (stride: number) =>
    sum(volume.map((value, voxel) => value * ((Math.floor(voxel / stride) % 21) - 10) ** 2));
  expect(sum(volume)).toBeCloseTo(1, 5);
  expect(spread(1)).toBeCloseTo((8 / 3) ** 2 / (8 * Math.LN2) + 1 / 6, 3);
  expect(spread(441)).toBeCloseTo((8 / 4.5) ** 2 / (8 * Math.LN2) + 1 / 6, 3);
});

test.each([0, 2])('slice timing brings slices along axis %i to one moment', (axis) => {
  const seconds = timesInOrder('odd-first', 5, 2);
  expect(seconds).toEqual([0, 1.2, 0.4, 1.6, 0.8]);
  const wave = (time: number) => 100 + Math.sin(time / 3) * Math.exp(-(((time - 70) / 20) ** 2));
  const volumes = Array.from({ length: 70 }, (_, scan) =>
    new Float32Array(125).map((_value, voxel) => wave(2 * scan + seconds[Math.floor(voxel / 5 ** axis) % 5])),
  );
  correctSliceTiming(
    { name: 'run', grid: centredGrid([5, 5, 5], [3, 3, 3]), volumes },
    { axis, seconds },
    2,
    inlineContext(),
  );
  for (let scan = 0; scan < 70; scan++)
    expect(largestDifference(volumes[scan], new Float32Array(125).fill(wave(2 * scan + 0.875)))).toBeLessThan(
      0.001,
    );
});

test('movements of up to 5 mm and 5° are recovered and undone, within a run and between runs', async () => {
  const grid = centredGrid([40, 48, 30], [4, 4, 4.5]);
  const motion = [
    [0, 0, 0, 0, 0, 0],
    [5, -5, 5, 5 * DEGREE, -5 * DEGREE, 5 * DEGREE],
    [-5, 3, -2, -4 * DEGREE, 2 * DEGREE, -5 * DEGREE],
    [0.4, 0.2, -0.7, 0.5 * DEGREE, 0, 0],
  ];
  const volumes = motion.map((movement) => headImage(grid, 'bold', rigid(movement)).values);
  const firstRun = headImage(grid, 'bold', rigid([2, 1, -1, 0, 2 * DEGREE, 0]));
  const error = motionError(await realign({ name: 'run', grid, volumes }, firstRun, inlineContext()), motion);
  expect(error.mm).toBeLessThan(0.3);
  expect(error.degrees).toBeLessThan(0.3);
  const isKept = (_: number, voxel: number) => volumes[1][voxel] !== 0;
  expect(correlation(volumes[1].filter(isKept), firstRun.values.filter(isKept))).toBeGreaterThan(0.99);
});

test('a T1 displaced by centimetres is found to within 1 mm', () => {
  const toHead = rigid([18, -25, 12, 9 * DEGREE, -6 * DEGREE, 8 * DEGREE]);
  const anatomy = headImage(centredGrid([80, 96, 72], [2.5, 2.5, 2.5]), 't1', toHead);
  const found = coregister(
    headImage(centredGrid([40, 48, 22], [4, 4, 4.5]), 'bold'),
    anatomy,
    inlineContext(),
  );
  expect(placementErrorMm(found, invert(toHead))).toBeLessThan(1);
});
