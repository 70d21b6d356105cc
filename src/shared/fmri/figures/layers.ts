/** What is drawn over the anatomy: the same for the viewer and for the printed page. */
import { survivingValues, type ThresholdedMap } from '../../../core/fmri/maps/clusters.ts';
import type { Sphere } from '../../../core/fmri/maps/concordance.ts';
import type { Fit } from '../../../core/fmri/model/fit.ts';
import { distance, invert, point, type Point, transform } from '../../../core/space/affine.ts';
import {
  boundsMm,
  type Grid,
  type Image,
  scatter,
  stridesOf,
  voxelCount,
  voxelSizesMm,
} from '../../../core/space/grid.ts';

/** MRI keeps its colours in both themes, as it always lies on black. */
export const MRI_COLOURS = {
  warm: ['#d7191c', '#ff8c1a', '#ffff66'],
  cool: ['#2457e6', '#22b0f0', '#b8ffff'],
  outline: '#00e676',
  text: '#e4e9f1',
  crosshair: '#ffffff',
} as const;

export interface Overlay extends Image {
  scale: readonly string[];
  low: number;
  high: number;
}

export function overlayOf(map: ThresholdedMap): Overlay {
  const { grid, voxels } = map.fit;
  return {
    grid,
    values: scatter(grid, voxels, survivingValues(map)),
    scale: map.statistic === 'T-' ? MRI_COLOURS.cool : MRI_COLOURS.warm,
    low: map.threshold,
    high: Math.max(map.clusters[0]?.peak ?? 0, 1.5 * map.threshold),
  };
}

/** 1 inside any sphere, on an upright grid. */
export function zoneImage(spheres: readonly Sphere[], grid: Grid): Image<Uint8Array> {
  const values = new Uint8Array(voxelCount(grid));
  const [, row, slice] = stridesOf(grid);
  for (const { centreMm, radiusMm } of spheres) {
    const centre = transform(invert(grid.affine), centreMm);
    const radius = radiusMm / voxelSizesMm(grid)[0];
    const low = point((axis) => Math.max(0, Math.ceil(centre[axis] - radius)));
    const high = point((axis) => Math.min(grid.shape[axis] - 1, centre[axis] + radius));
    for (let z = low[2]; z <= high[2]; z++) {
      for (let y = low[1]; y <= high[1]; y++) {
        for (let x = low[0]; x <= high[0]; x++)
          if (distance([x, y, z], centre) <= radius) values[x + row * y + slice * z] = 1;
      }
    }
  }
  return { grid, values };
}

export function brainMiddleMm({ grid, voxels }: Fit): Point {
  const { low, high } = boundsMm(grid, voxels);
  return point((axis) => (low[axis] + high[axis]) / 2);
}
