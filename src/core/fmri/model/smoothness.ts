/** The smoothness of the residual fields (Kiebel et al. 1999) and the size of the mask in resels (Worsley et al. 1996). */
import { point, type Point } from '../../space/affine.ts';
import { type Grid, indicesOf, maskOf, stridesOf, voxelCount } from '../../space/grid.ts';

/** The variance of the gradient of a unit field whose FWHM is 1. */
export const ROUGHNESS = 4 * Math.LN2;

/** A cell is a voxel with its next neighbours along some axes, named by a bit for each: x = 1, y = 2, z = 4. */
const CUBE = 7;

/** For each voxel of the mask, a bit for every corner of the cube ahead of it that is in the mask too. */
function cornersInMask(grid: Grid, voxels: Int32Array): Uint8Array {
  const inMask = maskOf(grid, voxels);
  const [, row, slice] = stridesOf(grid);
  return Uint8Array.from(voxels, (voxel) => {
    const blocked = indicesOf(grid, voxel).reduce(
      (bits, index, axis) => bits | (Number(index + 1 === grid.shape[axis]) << axis),
      0,
    );
    let corners = 0;
    for (let corner = 0; corner <= CUBE; corner++) {
      if (corner & blocked) continue;
      corners |= inMask[voxel + (corner & 1) + ((corner >> 1) & 1) * row + (corner >> 2) * slice] << corner;
    }
    return corners;
  });
}

/** The corners that a cell needs. */
function cornersOf(cell: number): number {
  let corners = 0;
  for (let corner = 0; corner <= CUBE; corner++) if ((corner & cell) === corner) corners |= 1 << corner;
  return corners;
}

/**
 * FWHM in voxels; NaN when the mask is nowhere two voxels thick. `residuals` are some of the `scans` residual
 * images over the mask.
 */
export function estimateFwhm(
  grid: Grid,
  voxels: Int32Array,
  residuals: readonly Float32Array[],
  residualSquares: Float32Array,
  scans: number,
): Point {
  const placeOf = new Int32Array(voxelCount(grid));
  voxels.forEach((voxel, place) => (placeOf[voxel] = place));
  const scales = residualSquares.map((squares) => Math.sqrt(scans / residuals.length / squares));
  const strides = stridesOf(grid);
  const whole = cornersOf(CUBE);
  const along = [0, 0, 0];
  let [volume, count] = [0, 0];
  cornersInMask(grid, voxels).forEach((corners, here) => {
    if (corners !== whole) return;
    const [x, y, z] = strides.map((stride) => placeOf[voxels[here] + stride]);
    let [xx, yy, zz, xy, xz, yz] = [0, 0, 0, 0, 0, 0];
    for (const image of residuals) {
      const value = scales[here] * image[here];
      const dx = scales[x] * image[x] - value;
      const dy = scales[y] * image[y] - value;
      const dz = scales[z] * image[z] - value;
      xx += dx * dx;
      yy += dy * dy;
      zz += dz * dz;
      xy += dx * dy;
      xz += dx * dz;
      yz += dy * dz;
    }
    const determinant = xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz);
    if (!(determinant >= 0)) return;
    volume += Math.sqrt(determinant / ROUGHNESS ** 3);
    [xx, yy, zz].forEach((variance, axis) => (along[axis] += Math.sqrt(variance / ROUGHNESS)));
    count++;
  });
  const [sx, sy, sz] = along.map((total) => total / count);
  const scale = Math.cbrt(volume / count / (sx * sy * sz));
  return point((axis) => count / along[axis] / scale);
}

/** The mask's Euler characteristic, then its diameter, half its surface and its volume in units of the FWHM. */
export function reselCounts(grid: Grid, voxels: Int32Array, fwhmVoxels: Point): number[] {
  const corners = cornersInMask(grid, voxels);
  const [points, ex, ey, fxy, ez, fxz, fyz, cubes] = Array.from({ length: CUBE + 1 }, (_, cell) => {
    const needed = cornersOf(cell);
    return corners.reduce((count, present) => count + Number((present & needed) === needed), 0);
  });
  const [rx, ry, rz] = fwhmVoxels.map((fwhm) => 1 / fwhm);
  return [
    points - (ex + ey + ez) + (fxy + fxz + fyz) - cubes,
    (ex - fxy - fxz + cubes) * rx + (ey - fxy - fyz + cubes) * ry + (ez - fxz - fyz + cubes) * rz,
    (fxy - cubes) * rx * ry + (fxz - cubes) * rx * rz + (fyz - cubes) * ry * rz,
    cubes * rx * ry * rz,
  ];
}
