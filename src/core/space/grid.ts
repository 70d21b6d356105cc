import { type Affine, invert, point, type Point, transform } from './affine.ts';

/** Voxels lie with x fastest. The affine takes indices from 0 to mm, with x to the right, y ahead and z up. */
export interface Grid {
  shape: Point;
  affine: Affine;
}

export interface Image<Values extends ArrayLike<number> = Float32Array> {
  grid: Grid;
  values: Values;
}

export function voxelCount({ shape }: Grid): number {
  return shape[0] * shape[1] * shape[2];
}

export function voxelSizesMm({ affine }: Grid): Point {
  return point((axis) => Math.hypot(affine[axis], affine[4 + axis], affine[8 + axis]));
}

export function stridesOf({ shape }: Grid): Point {
  return [1, shape[0], shape[0] * shape[1]];
}

export function indicesOf({ shape: [nx, ny] }: Grid, voxel: number): Point {
  return [voxel % nx, Math.floor(voxel / nx) % ny, Math.floor(voxel / (nx * ny))];
}

export function positionMm(grid: Grid, voxel: number): Point {
  return transform(grid.affine, indicesOf(grid, voxel));
}

/** The voxel that holds a position, or null outside the grid. */
export function voxelAt(grid: Grid, mm: Point): number | null {
  const [x, y, z] = transform(invert(grid.affine), mm).map(Math.round);
  const [nx, ny, nz] = grid.shape;
  return x >= 0 && y >= 0 && z >= 0 && x < nx && y < ny && z < nz ? x + nx * (y + ny * z) : null;
}

export function describeShape(grid: Grid): string {
  return grid.shape.join(' × ');
}

/** Trilinear interpolation at voxel indices; NaN outside the image. */
export function interpolate(
  { grid, values }: Image<ArrayLike<number>>,
  x: number,
  y: number,
  z: number,
): number {
  const { shape } = grid;
  if (!(x >= 0 && y >= 0 && z >= 0 && x < shape[0] - 1 && y < shape[1] - 1 && z < shape[2] - 1)) return NaN;
  const row = shape[0];
  const near = (x | 0) + row * ((y | 0) + shape[1] * (z | 0));
  const far = near + row * shape[1];
  const dx = x - (x | 0);
  const dy = y - (y | 0);
  const a = values[near] + dx * (values[near + 1] - values[near]);
  const b = values[near + row] + dx * (values[near + row + 1] - values[near + row]);
  const c = values[far] + dx * (values[far + 1] - values[far]);
  const d = values[far + row] + dx * (values[far + row + 1] - values[far + row]);
  const below = a + dy * (b - a);
  return below + (z - (z | 0)) * (c + dy * (d - c) - below);
}

/** Spreads values that are kept for some voxels only over the whole grid; the rest are 0. */
export function scatter(grid: Grid, voxels: Int32Array, values: ArrayLike<number>): Float32Array {
  const whole = new Float32Array(voxelCount(grid));
  for (let i = 0; i < voxels.length; i++) whole[voxels[i]] = values[i];
  return whole;
}

/** 1 at these voxels and 0 elsewhere. */
export function maskOf(grid: Grid, voxels: Int32Array): Uint8Array {
  const mask = new Uint8Array(voxelCount(grid));
  for (const voxel of voxels) mask[voxel] = 1;
  return mask;
}

/** The corners of the upright box, in mm, that holds these voxels. */
export function boundsMm(grid: Grid, voxels: Int32Array): { low: Point; high: Point } {
  const low = point(() => Infinity);
  const high = point(() => -Infinity);
  for (const voxel of voxels) {
    positionMm(grid, voxel).forEach((mm, axis) => {
      low[axis] = Math.min(low[axis], mm);
      high[axis] = Math.max(high[axis], mm);
    });
  }
  return { low, high };
}

/** At most `most` indices below `count`, from the first to the last. */
export function evenlySpaced(count: number, most: number): number[] {
  const length = Math.min(count, most);
  return Array.from({ length }, (_, i) => Math.round((i * (count - 1)) / Math.max(1, length - 1)));
}

export function sameGrid(a: Grid, b: Grid): boolean {
  return (
    describeShape(a) === describeShape(b) &&
    a.affine.every((value, at) => Math.abs(value - b.affine[at]) < 1e-3)
  );
}

/** The voxels whose value is above a level, ascending. */
export function voxelsAbove(values: ArrayLike<number>, level: number): Int32Array {
  const found: number[] = [];
  for (let voxel = 0; voxel < values.length; voxel++) if (values[voxel] > level) found.push(voxel);
  return Int32Array.from(found);
}
