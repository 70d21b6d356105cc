/** What is drawn over the anatomy: the same for the viewer and for the printed page. */
import { type BrainAnatomy, liesIn } from '../../../core/anatomy/anatomy.ts';
import { type Lobe, lobeAt, LOBES } from '../../../core/anatomy/lobes.ts';
import { changeAt, survivingValues, type ThresholdedMap } from '../../../core/fmri/maps/clusters.ts';
import { isSphere, type Sphere, type ZoneArea } from '../../../core/fmri/maps/concordance.ts';
import { distance, invert, point, type Point, transform } from '../../../core/space/affine.ts';
import {
  boundsMm,
  type Grid,
  type Image,
  interpolate,
  positionMm,
  scatter,
  stridesOf,
  voxelCount,
  voxelsAbove,
  voxelSizesMm,
} from '../../../core/space/grid.ts';
import { nearest, resample, uprightGrid } from '../../../core/space/resample.ts';
import { statisticSymbol } from '../wording.ts';

/** MRI keeps its colours in both themes, as it always lies on black. */
export const MRI_COLOURS = {
  increase: ['#d7191c', '#ff8c1a', '#ffff66'],
  decrease: ['#2457e6', '#22b0f0', '#b8ffff'],
  outline: '#00e676',
  text: '#e4e9f1',
  crosshair: '#ffffff',
} as const;

export const LOBE_COLOURS: Record<Lobe, string> = {
  frontal: '#56b4e9',
  temporal: '#e69f00',
  parietal: '#f0e442',
  occipital: '#cc79a7',
  insula: '#ff4f1f',
  cingulate: '#009e73',
  deep: '#7a5cff',
  cerebellum: '#2a6fd6',
  brainstem: '#a6d854',
};

/** The statistic in the clusters, negative where the signal falls. */
export interface ClusterOverlay extends Image {
  low: number;
  high: number;
  symbol: string;
  /** Those that the map can show, for its colour bars. */
  changes: ('decrease' | 'increase')[];
}

export function overlayOf(map: ThresholdedMap): ClusterOverlay {
  const { grid, voxels } = map.fit;
  const signed = survivingValues(map).map((value, place) =>
    value > 0 && changeAt(map, place) === 'decrease' ? -value : value,
  );
  return {
    grid,
    values: scatter(grid, voxels, signed),
    low: map.threshold,
    high: Math.max(map.clusters[0]?.peak ?? 0, 1.5 * map.threshold),
    symbol: statisticSymbol(map),
    changes:
      map.statistic === 'F' ? ['decrease', 'increase'] : [map.statistic === 'T+' ? 'increase' : 'decrease'],
  };
}

export function brainBox({ mask }: BrainAnatomy): { low: Point; high: Point } {
  return boundsMm(mask.grid, voxelsAbove(mask.values, 0));
}

const ZONE_MARGIN_MM = 16;
const FINE_MM = 2;
/** Naming a voxel takes a vote of its surroundings, so whole lobes are drawn coarsely. */
const COARSE_MM = 6;

/** A value for each voxel of the brain, and 0 around it. */
function overBrain(brain: BrainAnatomy, sizeMm: number, valueAt: (mm: Point) => number): Image {
  const grid = uprightGrid(brainBox(brain), sizeMm, sizeMm);
  const values = resample(brain.mask, grid, nearest);
  return { grid, values: values.map((inside, voxel) => inside && valueAt(positionMm(grid, voxel))) };
}

function paintSphere({ grid, values }: Image, { centreMm, radiusMm }: Sphere): void {
  const [, row, slice] = stridesOf(grid);
  const centre = transform(invert(grid.affine), centreMm);
  const radius = radiusMm / voxelSizesMm(grid)[0];
  const low = point((axis) => Math.max(0, Math.ceil(centre[axis] - radius - 1)));
  const high = point((axis) => Math.min(grid.shape[axis] - 1, centre[axis] + radius + 1));
  for (let z = low[2]; z <= high[2]; z++) {
    for (let y = low[1]; y <= high[1]; y++) {
      for (let x = low[0]; x <= high[0]; x++) {
        const voxel = x + row * y + slice * z;
        values[voxel] = Math.max(values[voxel], Math.min(1, 0.5 + radius - distance([x, y, z], centre)));
      }
    }
  }
}

/** Over a half inside the zone; absent when there is none. */
export function zoneImage(zone: readonly ZoneArea[], brain: BrainAnatomy): Image | undefined {
  if (zone.length === 0) return undefined;
  const grid: Grid = uprightGrid(brainBox(brain), ZONE_MARGIN_MM, FINE_MM);
  const lobes = zone.flatMap((area) => (isSphere(area) ? [] : [area]));
  const inLobes = (mm: Point): number => Number(lobes.some((lobe) => liesIn(brain, mm, lobe)));
  const values =
    lobes.length > 0
      ? resample(overBrain(brain, COARSE_MM, inLobes), grid, interpolate)
      : new Float32Array(voxelCount(grid));
  for (const sphere of zone.filter(isSphere)) paintSphere({ grid, values }, sphere);
  return { grid, values };
}

/** Each voxel's place in `LOBES` plus 1: on the labelled grey matter where there are labels, else on the whole brain. */
export function lobeImage(brain: BrainAnatomy): Image<ArrayLike<number>> {
  const { parcels, toStandard } = brain;
  const numberAt = (mm: Point, lobe?: Lobe | null): number =>
    LOBES.indexOf(lobe ?? lobeAt(transform(toStandard, mm))) + 1;
  if (!parcels) return overBrain(brain, 3, numberAt);
  const { grid, values, regions } = parcels;
  return {
    grid,
    values: values.map((label, voxel) => label && numberAt(positionMm(grid, voxel), regions[label - 1].lobe)),
  };
}
