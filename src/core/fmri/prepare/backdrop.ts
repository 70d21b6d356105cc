import { type Affine, point } from '../../space/affine.ts';
import { boundsMm, type Grid, type Image, interpolate } from '../../space/grid.ts';
import { inGreys } from '../../space/registration.ts';
import { resample, uprightGrid } from '../../space/resample.ts';

/** The grey picture that maps are shown over. Its axes run right, ahead and up, whatever the files' orientation. */
export type Backdrop = Image<Uint8Array>;

const MARGIN_MM = 16;
const FINEST_MM = 1;
const MOST_VOXELS = 2.5e6;

/** Resamples `source` over the box around the brain's voxels; `toSource` takes positions in that box to its own. */
export function backdropOf(source: Image, toSource: Affine, functional: Grid, brain: Int32Array): Backdrop {
  const box = boundsMm(functional, brain);
  const extentMm = point((axis) => box.high[axis] - box.low[axis] + 2 * MARGIN_MM);
  const sizeMm = Math.max(FINEST_MM, Math.cbrt((extentMm[0] * extentMm[1] * extentMm[2]) / MOST_VOXELS));
  const grid = uprightGrid(box, MARGIN_MM, sizeMm);
  return { grid, values: inGreys(resample(source, grid, interpolate, toSource), 0.997) };
}
