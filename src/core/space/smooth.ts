import { sum } from '../stats/descriptive.ts';
import { normalTail } from '../stats/distributions.ts';
import { type Grid, voxelSizesMm } from './grid.ts';
import { applySeparable, type AxisOperator } from './separable.ts';

const FWHM_PER_SD = Math.sqrt(8 * Math.LN2);
const RADIUS_SDS = 6;
const SLICE_AXIS = 2;

type Profile = (offset: number, sd: number) => number;

export const gaussian: Profile = (offset, sd) => Math.exp(-0.5 * (offset / sd) ** 2);

/** A Gaussian convolved with a one-voxel triangle: the second difference of its second integral. */
const gaussianOverVoxels: Profile = (offset, sd) => {
  const integral = (x: number): number =>
    x * normalTail(-x / sd) + (sd * gaussian(x, sd)) / Math.sqrt(2 * Math.PI);
  const tail = -Math.abs(offset);
  return integral(tail + 1) - 2 * integral(tail) + integral(tail - 1);
};

/** A blur along each axis. Slices are padded with zeros; across slices, where the brain is cut, weights sum to 1. */
export function blurOperators(grid: Grid, fwhmMm: number, profile: Profile): AxisOperator[] {
  return voxelSizesMm(grid).map((sizeMm, axis) => {
    const length = grid.shape[axis];
    const sd = Math.max(1e-3, fwhmMm / sizeMm / FWHM_PER_SD);
    const radius = Math.round(RADIUS_SDS * sd);
    const taps = Array.from({ length: 2 * radius + 1 }, (_, tap) => profile(tap - radius, sd));
    const weights = new Float32Array(length * length);
    for (let row = 0; row < length; row++) {
      const first = Math.max(0, row - radius);
      const inside = taps.slice(first - row + radius, length - row + radius);
      const total = sum(axis === SLICE_AXIS ? inside : taps);
      weights.set(
        inside.map((tap) => tap / total),
        row * length + first,
      );
    }
    return { rows: length, weights };
  });
}

/** A function that smooths volumes of this grid in place. */
export function smoother(grid: Grid, fwhmMm: number): (volume: Float32Array) => void {
  const operators = blurOperators(grid, fwhmMm, gaussianOverVoxels);
  return (volume) => volume.set(applySeparable(volume, grid.shape, operators));
}
