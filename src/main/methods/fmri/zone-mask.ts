import { type Sphere, spheresOfMask } from '../../../core/fmri/maps/concordance.ts';
import { type Affine, compose, IDENTITY, invert } from '../../../core/space/affine.ts';
import { type Grid, sameGrid } from '../../../core/space/grid.ts';
import type { FmriResult } from '../../../core/fmri/result.ts';
import { openSingleImage, readSingleImage } from '../../frame/files/image-files.ts';

/** The grids that lie where the maps do, and the way from there to the T1. */
export interface MapSpace {
  grids: Grid[];
  toT1: Affine | null;
}

export function mapSpaceOf({ fit, backdrop, toT1 }: FmriResult): MapSpace {
  return { grids: [fit.grid, backdrop.grid], toT1 };
}

/** A mask drawn on an exported image already lies where the maps do; any other is taken to be on the T1. */
export async function readZoneMask(path: string, { grids, toT1 }: MapSpace): Promise<Sphere[]> {
  const file = await openSingleImage(path);
  const { grid, values } = await readSingleImage(file);
  const toMask = grids.some((own) => sameGrid(grid, own)) ? IDENTITY : (toT1 ?? IDENTITY);
  return spheresOfMask(
    { grid: { ...grid, affine: compose(invert(toMask), grid.affine) }, values },
    file.name,
  );
}
