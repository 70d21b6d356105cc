import { expect, test } from 'vitest';
import { anatomyByProportions, siteAt, withSegmentation } from '../../../../src/core/anatomy/anatomy.ts';
import { parseLabelTable } from '../../../../src/core/anatomy/label-table.ts';
import { lobeAt, sideOfPatch } from '../../../../src/core/anatomy/lobes.ts';
import { averageBrainAt } from '../../../../src/core/anatomy/proportions.ts';
import { freeSurferRegions } from '../../../../src/core/anatomy/regions.ts';
import { concordanceOf } from '../../../../src/core/fmri/maps/concordance.ts';
import { decodeMgh } from '../../../../src/core/formats/mgh.ts';
import { centredGrid } from '../../../../src/core/simulate/brain.ts';
import {
  distance,
  IDENTITY,
  invert,
  rigid,
  transform,
  translation,
} from '../../../../src/core/space/affine.ts';
import { positionMm, voxelAt, voxelCount } from '../../../../src/core/space/grid.ts';
import '../../../support/kernels.ts';

const grid = centredGrid([50, 60, 48], [4, 4, 4]);
const toStandard = rigid([9, -20, 6, 0.2, 0.08, -0.12]);
const inScanner = (mm) => transform(invert(toStandard), mm);
const imageOf = (valueAt) => ({
  grid,
  values: new Float32Array(voxelCount(grid)).map((_, voxel) =>
    valueAt(transform(toStandard, positionMm(grid, voxel))),
  ),
});
const EYE = [33, 60, -44];
const anatomy = anatomyByProportions(
  imageOf((mm) => 5 + 1000 * (distance(mm, EYE) < 12 ? 1 : averageBrainAt(mm))),
);

test('a turned head off the centre gets its sides and lobes, and its eye is not brain', () => {
  const named = (mm) => Object.values(siteAt(anatomy, inScanner(mm))).join(' ');
  expect(
    [
      [-55, -15, -15],
      [7, 40, 45],
      [-7, -90, 5],
      [45, -55, 45],
      [30, -60, -40],
    ].map(named),
  ).toEqual(['left temporal', 'right frontal', 'left occipital', 'right parietal', 'right cerebellum']);
  expect([EYE, [-68, -25, 5]].map((mm) => anatomy.mask.values[voxelAt(grid, inScanner(mm))])).toEqual([0, 1]);
});

test('well-known MNI positions lie in their lobes', () => {
  const known = {
    temporal: [26, -20, -14],
    deep: [-11, -18, 7],
    insula: [38, 4, 0],
    cingulate: [-5, 25, 28],
    brainstem: [0, -28, -30],
    frontal: [-38, -14, 58],
    parietal: [6, -60, 42],
  };
  for (const [lobe, mm] of Object.entries(known)) expect(lobeAt(mm)).toBe(lobe);
});

test('a patch on both sides is bilateral, unless it only straddles the fissure', () => {
  const row = (from: number, to: number) =>
    Array.from({ length: to - from + 1 }, (_, step) => [from + step, 0, 0]);
  expect(
    [row(-30, 50), row(-9, 10), row(-5, 50), row(-12, -4)].map((patch) => sideOfPatch(patch, 27)),
  ).toEqual(['bilateral', 'midline', 'right', 'left']);
});

test('a cluster near the zone but in another lobe or hemisphere is remote', () => {
  const classOf = (peak, area) =>
    concordanceOf({ clusters: [{ peakMm: inScanner(peak) }] }, [area], {}, anatomy).class;
  const sphere = { centreMm: inScanner([-52, 0, -16]), radiusMm: 10 };
  expect(
    [
      [-56, -24, -12],
      [-52, 12, 8],
    ].map((peak) => classOf(peak, sphere)),
  ).toEqual(['C', 'D']);
  expect(
    [
      [30, 30, 40],
      [-30, 30, 40],
      [6, 25, 28],
    ].map((peak) => classOf(peak, { side: 'right', lobe: 'frontal' })),
  ).toEqual(['C', 'D', 'C']);
});

test('a bilateral cluster is not wholly in a zone on one side', () => {
  const clusters = [{ peakMm: inScanner([55, -15, -15]), side: 'bilateral' }];
  const classOf = (...sides) =>
    concordanceOf(
      { clusters },
      sides.map((side) => ({ side, lobe: 'temporal' })),
      {},
      anatomy,
    ).class;
  expect([classOf('right'), classOf('left', 'right'), classOf('left')]).toEqual(['C+', 'C', 'D']);
});

test('a segmentation names a point, and one of another head is refused', () => {
  const labels = imageOf((mm) =>
    distance(mm, [-40, -50, -18]) < 12 ? 1007 : distance(mm, [26, -20, -14]) < 10 ? 53 : 0,
  );
  const segmentation = { name: 'aparc.nii', labels, regions: freeSurferRegions() };
  const named = withSegmentation(anatomy, segmentation, IDENTITY);
  expect(siteAt(named, inScanner([-40, -50, -18]))).toEqual({
    side: 'left',
    lobe: 'temporal',
    region: 'fusiform',
  });
  expect(siteAt(named, inScanner([26, -20, -14])).region).toBe('hippocampus');
  expect(freeSurferRegions().get(2035)).toEqual({ name: 'insula', lobe: 'insula', side: 'right' });
  expect(() => withSegmentation(anatomy, segmentation, translation([0, 0, 55]))).toThrow(
    'aparc.nii does not lie on this brain',
  );
});

test.each([
  ['index\tname\n0\tBackground\n2\tLeft-Hippocampus\n', 'hippocampus', 'temporal'],
  ['2 Cingulum_Ant_R 4002\r\n', 'cingulum ant', 'cingulate'],
  [
    '#$Id: FreeSurferColorLUT.txt,v 1.1 $\n\n0   Unknown  0 0 0 0\n2   Left-Amygdala \t103 255 255 0\n',
    'amygdala',
    'temporal',
  ],
  ['2 Inferior Frontal Gyrus, pars triangularis\n', 'inferior frontal gyrus, pars triangularis', 'frontal'],
  ['# IDX R G B A VIS MSH LABEL\n    2   0  255  0   0.5  1  1  "Left Insula"\n', 'insula', 'insula'],
  ['name,id\nCuneus,2\n', 'cuneus', 'occipital'],
  [
    '<atlas><type>Probabalistic</type><label index="1">Insular Cortex</label></atlas>',
    'insular cortex',
    'insula',
  ],
  [
    '<atlas><header><type>Probabilistic</type></header><label index="1" x="2">Precuneous Cortex</label></atlas>',
    'precuneous cortex',
    'parietal',
  ],
])('a table of names is read: %j', (text, name, lobe) => {
  expect([...parseLabelTable(text, 'names')]).toEqual([[2, { name, lobe }]]);
});

test("a FreeSurfer volume is placed by its centre and its axes' directions", () => {
  const bytes = new Uint8Array(284 + 64);
  const view = new DataView(bytes.buffer);
  [1, 4, 4, 4, 1, 0].forEach((value, index) => view.setInt32(4 * index, value));
  view.setInt16(28, 1);
  [2, 2, 2, -1, 0, 0, 0, 0, -1, 0, 1, 0, 10, 20, 30].forEach((value, index) =>
    view.setFloat32(30 + 4 * index, value),
  );
  bytes[284 + 1] = 17;
  const { grid: own, values } = decodeMgh(bytes, 'aseg.mgz');
  expect(positionMm(own, values.indexOf(17))).toEqual([12, 16, 34]);
  expect(() => decodeMgh(bytes.subarray(0, 300), 'aseg.mgz')).toThrow('aseg.mgz is cut short');
});
