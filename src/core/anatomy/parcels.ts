import { type Affine, invert, point, type Point, transform } from '../space/affine.ts';
import type { Grid, Image } from '../space/grid.ts';
import { nearest, resample } from '../space/resample.ts';
import { gaussian } from '../space/smooth.ts';
import type { Region } from './regions.ts';

/** An image of numbers, and what each stands for. */
export interface Labelling {
  labels: Image;
  regions: Map<number, Region>;
}

/** Labels where the patient's maps lie. A voxel holds its region's place in `regions` plus 1, or 0 for none. */
export interface Parcels extends Image<Uint16Array> {
  regions: Region[];
}

export const PARCEL_VOXEL_MM = 2;

/** `toLabels` takes positions on the grid to those of the label image. */
export function parcelsOn(grid: Grid, { labels, regions }: Labelling, toLabels: Affine): Parcels {
  const numbers = new Map([...regions.keys()].map((label, index) => [label, index + 1]));
  const values = new Uint16Array(
    resample(labels, grid, nearest, toLabels).map((label) => numbers.get(Math.round(label)) ?? 0),
  );
  return { grid, values, regions: [...regions.values()] };
}

/** Labels count by a bell as wide as the usual smoothing (8 mm), so the nearest names a point in white matter. */
const VOTE_SD_MM = 3.4;
const REACH_VOXELS = 5;
const REACH = Array.from({ length: (2 * REACH_VOXELS + 1) ** 3 }, (_, index) =>
  point(
    (axis) => (Math.floor(index / (2 * REACH_VOXELS + 1) ** axis) % (2 * REACH_VOXELS + 1)) - REACH_VOXELS,
  ),
)
  .filter((steps) => Math.hypot(...steps) <= REACH_VOXELS)
  .map((steps) => ({ steps, weight: gaussian(PARCEL_VOXEL_MM * Math.hypot(...steps), VOTE_SD_MM) }));
/** A second region with this share of the first one's votes is as good a name. */
const BORDER_SHARE = 0.5;

/** The region at a point; two at a border, the likelier first; none with no label within a centimetre. */
export function regionsNear(parcels: Parcels, mm: Point): Region[] {
  const [x, y, z] = transform(invert(parcels.grid.affine), mm);
  const votes = new Map<number, number>();
  for (const { steps, weight } of REACH) {
    const label = nearest(parcels, x + steps[0], y + steps[1], z + steps[2]);
    if (label > 0) votes.set(label, (votes.get(label) ?? 0) + weight);
  }
  const ranked = [...votes].sort((a, b) => b[1] - a[1]).slice(0, 2);
  return ranked
    .filter(([, count]) => count >= BORDER_SHARE * ranked[0][1])
    .map(([label]) => parcels.regions[label - 1]);
}
