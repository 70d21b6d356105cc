import { type Affine, compose, invert, point, scaleAndShift } from '../../space/affine.ts';
import { boundsMm, type Grid, type Image, interpolate, voxelCount } from '../../space/grid.ts';
import { brightLevel } from './coregister.ts';

/** The grey picture that maps are shown over. Its axes run right, ahead and up, whatever the files' orientation. */
export type Backdrop = Image<Uint8Array>;

const MARGIN_MM = 16;
const FINEST_MM = 1;
const MOST_VOXELS = 2.5e6;

/** Resamples `source` over the box around the brain's voxels; `toSource` takes positions in that box to its own. */
export function backdropOf(source: Image, toSource: Affine, functional: Grid, brain: Int32Array): Backdrop {
  const { low, high } = boundsMm(functional, brain);
  const extentMm = point((axis) => high[axis] - low[axis] + 2 * MARGIN_MM);
  const sizeMm = Math.max(FINEST_MM, Math.cbrt((extentMm[0] * extentMm[1] * extentMm[2]) / MOST_VOXELS));
  const grid = {
    shape: point((axis) => Math.ceil(extentMm[axis] / sizeMm)),
    affine: scaleAndShift(
      [sizeMm, sizeMm, sizeMm],
      point((axis) => low[axis] - MARGIN_MM),
    ),
  };
  const m = compose(invert(source.grid.affine), toSource, grid.affine);
  const values = new Float32Array(voxelCount(grid));
  for (let z = 0, voxel = 0; z < grid.shape[2]; z++) {
    for (let y = 0; y < grid.shape[1]; y++) {
      const [i, j, k] = point((axis) => m[4 * axis + 1] * y + m[4 * axis + 2] * z + m[4 * axis + 3]);
      for (let x = 0; x < grid.shape[0]; x++)
        values[voxel++] = interpolate(source, i + m[0] * x, j + m[4] * x, k + m[8] * x) || 0;
    }
  }
  const scale = 255 / brightLevel(values, 0.997);
  return { grid, values: new Uint8Array(new Uint8ClampedArray(values.map((value) => scale * value)).buffer) };
}
