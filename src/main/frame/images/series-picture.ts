import { InputError } from '../../../core/errors.ts';
import type { DicomSeries } from '../../../core/formats/dicom/series.ts';
import { parseImageHeader } from '../../../core/formats/nifti/header.ts';
import { volumeAt } from '../../../core/formats/nifti/voxels.ts';
import { point, type Point } from '../../../core/space/affine.ts';
import { type Grid, type Image, voxelCount, voxelSizesMm } from '../../../core/space/grid.ts';
import { argMax, quantile } from '../../../core/stats/descriptive.ts';
import { pngDataUrl } from '../../../shared/figures/png.ts';
import { dcm2niix } from './dcm2niix.ts';

const PIXELS = 128;
const WHITE_QUANTILE = 0.995;

/** For the directions right, ahead and up, the grid's axis that runs most nearly that way. */
function axesOf({ affine }: Grid): Point {
  const free = [0, 1, 2];
  return point((direction) => {
    const shares = free.map(
      (axis) =>
        Math.abs(affine[4 * direction + axis]) / Math.hypot(...point((row) => affine[4 * row + axis])),
    );
    return free.splice(argMax(shares), 1)[0];
  });
}

/** Voxels from left to right, from back to front and from foot to head. */
export function anatomicalShape(grid: Grid): Point {
  const axes = axesOf(grid);
  return point((direction) => grid.shape[axes[direction]]);
}

/** The middle slice across the image's thinnest side, as a radiologist hangs it: right or nose on the left. */
function middleSlice({ grid, values }: Image): Float32Array {
  const axes = axesOf(grid);
  const sizes = voxelSizesMm(grid);
  const lengths = axes.map((axis) => grid.shape[axis] * sizes[axis]);
  const through = argMax(lengths.map((mm) => -mm));
  const [across, down] = [0, 1, 2].filter((direction) => direction !== through);
  const stepMm = Math.max(...lengths) / PIXELS;
  const { shape, affine } = grid;
  const sign = (direction: number): number => Math.sign(affine[4 * direction + axes[direction]]);
  return Float32Array.from({ length: PIXELS * PIXELS }, (_, pixel) => {
    const at = point((axis) => (shape[axis] - 1) / 2);
    for (const [direction, place] of [
      [across, pixel % PIXELS],
      [down, Math.floor(pixel / PIXELS)],
    ])
      at[axes[direction]] -= (sign(direction) * (place - (PIXELS - 1) / 2) * stepMm) / sizes[axes[direction]];
    const [x, y, z] = at.map(Math.round);
    const isInside = [x, y, z].every((index, axis) => index >= 0 && index < shape[axis]);
    return isInside ? values[x + shape[0] * (y + shape[1] * z)] : 0;
  });
}

/** From the first volume alone, so that a whole CD is shown in moments. Null when that cannot be converted. */
export async function pictureOf(series: DicomSeries): Promise<{ shape: Point; picture: string } | null> {
  const [image] = (await dcm2niix(series.firstVolumePaths)).images;
  if (!image) return null;
  let volume: Image;
  try {
    const header = parseImageHeader(image.nifti, series.title);
    volume = { grid: header.grid, values: volumeAt(image.nifti, header, voxelCount(header.grid), 0) };
  } catch (error) {
    // Colour pictures, such as a saved screen, are no images to analyse.
    if (error instanceof InputError) return null;
    throw error;
  }
  const slice = middleSlice(volume);
  const white = quantile(slice, WHITE_QUANTILE) || 1;
  const rgb = Uint8ClampedArray.from(
    { length: 3 * slice.length },
    (_, i) => (255 * slice[Math.floor(i / 3)]) / white,
  );
  return {
    shape: anatomicalShape(volume.grid),
    picture: pngDataUrl(PIXELS, PIXELS, new Uint8Array(rgb.buffer)),
  };
}
