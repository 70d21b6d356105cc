import { type Affine, compose, IDENTITY, invert, point, type Point, scaleAndShift } from './affine.ts';
import { type Grid, type Image, interpolate, voxelCount } from './grid.ts';

export type VoxelReader = typeof interpolate;

/** The voxel's own value, as labels and statistics need; 0 outside the image. */
export const nearest: VoxelReader = ({ grid: { shape }, values }, x, y, z) => {
  const i = Math.round(x);
  const j = Math.round(y);
  const k = Math.round(z);
  const isInside = i >= 0 && j >= 0 && k >= 0 && i < shape[0] && j < shape[1] && k < shape[2];
  return isInside ? values[i + shape[0] * (j + shape[1] * k)] : 0;
};

/** The image's values on another grid, 0 where it has none. `toImage` takes the grid's positions to the image's. */
export function resample(
  image: Image<ArrayLike<number>>,
  grid: Grid,
  read: VoxelReader,
  toImage: Affine = IDENTITY,
): Float32Array {
  const m = Float64Array.from(compose(invert(image.grid.affine), toImage, grid.affine));
  const [nx, ny, nz] = grid.shape;
  const values = new Float32Array(voxelCount(grid));
  for (let z = 0, voxel = 0; z < nz; z++) {
    for (let y = 0; y < ny; y++) {
      const i = m[1] * y + m[2] * z + m[3];
      const j = m[5] * y + m[6] * z + m[7];
      const k = m[9] * y + m[10] * z + m[11];
      for (let x = 0; x < nx; x++)
        values[voxel++] = read(image, i + m[0] * x, j + m[4] * x, k + m[8] * x) || 0;
    }
  }
  return values;
}

/** Cubic voxels over a box, with axes that run right, ahead and up. */
export function uprightGrid(
  { low, high }: { low: Point; high: Point },
  marginMm: number,
  sizeMm: number,
): Grid {
  return {
    shape: point((axis) => Math.ceil((high[axis] - low[axis] + 2 * marginMm) / sizeMm)),
    affine: scaleAndShift(
      [sizeMm, sizeMm, sizeMm],
      point((axis) => low[axis] - marginMm),
    ),
  };
}
