/** Small simulated runs, SPM's results for the face run, and the measures by which ours are compared with them. */
import { readFileSync, writeFileSync } from 'node:fs';
import {
  type Affine,
  compose,
  distance,
  invert,
  type Movement,
  type Point,
  transform,
} from '../../src/core/space/affine.ts';
import { type Grid, voxelCount } from '../../src/core/space/grid.ts';
import { encodeNifti } from '../../src/core/formats/nifti/write.ts';
import { restlessHead, simulatedBold } from '../../src/core/simulate/bold.ts';
import { centredGrid, headImage } from '../../src/core/simulate/brain.ts';
import { correlation } from '../../src/core/stats/descriptive.ts';
import { openSingleImage, readSingleImage } from '../../src/main/frame/files/image-files.ts';
import { dataPath } from './data.ts';
import './kernels.ts';

export const COARSE_GRID = centredGrid([22, 26, 18], [7.5, 7.5, 7.5]);
export const LEFT_PATCH_MM: Point = [-41, 11, 4];
export const ONSETS = [6, 19, 27, 44, 51, 68, 83, 97];

/** Sixty volumes at a TR of 2 s, with a patch on the left that follows `ONSETS`. */
export function smallRun({ seed = 1, percent = 5, grid = COARSE_GRID, volumes = 60 } = {}) {
  const patches = [{ centreMm: LEFT_PATCH_MM, percent, onsets: ONSETS }];
  const sliceSeconds = Array.from({ length: grid.shape[2] }, () => 0.875);
  return [
    ...simulatedBold({
      head: headImage(grid, 'bold'),
      trSeconds: 2,
      sliceSeconds,
      motion: restlessHead(volumes, seed),
      patches,
      seed,
    }),
  ];
}

export function writeRun(path: string, volumes: Float32Array[], grid: Grid = COARSE_GRID, trSeconds = 2) {
  const values = new Int16Array(volumes.length * voxelCount(grid));
  volumes.forEach((volume, scan) => values.set(volume, scan * volume.length));
  writeFileSync(path, encodeNifti(grid, values, { trSeconds }));
  return path;
}

export const readImage = async (path: string) => readSingleImage(await openSingleImage(path));

export const facePath = (...parts: string[]) => dataPath('fmri', 'face', ...parts);

export function numberRows(path: string, headerLines = 0) {
  return readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .slice(headerLines)
    .map((line) => line.trim().split(/\s+/).map(Number));
}

export function motionError(found: Movement[], truth: Movement[]) {
  const worst = (parts: number[]) =>
    Math.max(...truth.flatMap((row, scan) => parts.map((part) => Math.abs(row[part] - found[scan][part]))));
  return { mm: worst([0, 1, 2]), degrees: (worst([3, 4, 5]) * 180) / Math.PI };
}

/** The farthest that two placements put any of six points on the brain's surface apart. */
export function placementErrorMm(found: Affine, truth: Affine) {
  const surface: Point[] = [
    [66, 0, 0],
    [-66, 0, 0],
    [0, 84, 0],
    [0, -84, 0],
    [0, 0, 56],
    [0, 0, -56],
  ];
  return Math.max(...surface.map((mm) => distance(mm, transform(compose(invert(truth), found), mm))));
}

/** `output` is the JSON of the fmri command; `folder` holds SPM's F map and summary. */
export async function agreementWithSpm(output, folder: string) {
  const summary = JSON.parse(readFileSync(facePath(folder, 'summary.json'), 'utf8'));
  const { file, threshold } = output.maps[0];
  const [ours, theirs] = (await Promise.all([file, facePath(folder, 'spmF.nii.gz')].map(readImage))).map(
    ({ values }) => values,
  );
  const inBoth = (_: number, voxel: number) => ours[voxel] > 0 && theirs[voxel] > 0;
  const above = (values: Float32Array) => values.filter((value) => value > threshold).length;
  return {
    correlation: correlation(ours.filter(inBoth), theirs.filter(inBoth)),
    dice:
      (2 * above(ours.map((value, voxel) => Math.min(value, theirs[voxel])))) / (above(ours) + above(theirs)),
    smoothnessError: Math.max(
      ...summary.fwhmVoxels.map((fwhm, axis) => Math.abs(output.fwhmVoxels[axis] / fwhm - 1)),
    ),
    motion: motionError(output.runs[0].motion, numberRows(facePath('spm', 'rp.txt'))),
  };
}
