/** How a map agrees with the irritative zone, in the classes of Pedreira et al. 2014. */
import { InputError } from '../../errors.ts';
import { distance, point, type Point } from '../../space/affine.ts';
import { type Image, positionMm } from '../../space/grid.ts';
import type { ThresholdedMap } from './clusters.ts';

export interface Sphere {
  centreMm: Point;
  radiusMm: number;
}

export const CONCORDANCE_CLASSES = {
  C: 'Concordant: every cluster is in the zone',
  'C+': 'Concordant plus: the global maximum is in the zone, and other clusters are remote',
  'D+': 'Discordant plus: the global maximum is remote, and another cluster is in the zone',
  D: 'Discordant: every cluster is remote',
  Null: 'Null: no cluster passes the threshold',
} as const;
export type ConcordanceClass = keyof typeof CONCORDANCE_CLASSES;

export const ZONE_MARGIN_MM = 20;

export interface Concordance {
  class: ConcordanceClass;
  /** For each cluster: how far its peak is from the zone's edge, and whether it counts as in the zone. */
  clusters: { distanceMm: number; inZone: boolean }[];
}

/** Names a cluster for the reader's rulings, so that they outlast a change of threshold. */
export function clusterKey(peakMm: Point): string {
  return peakMm.map((mm) => Math.round(mm)).join(' ');
}

/**
 * A cluster is in the zone when its peak is within 2 cm of it. Whether it is also in the same lobe is for the
 * reader to say: `rulings`, by `clusterKey`, overrule the distance. Null when there is no zone.
 */
export function concordanceOf(
  map: ThresholdedMap,
  zone: readonly Sphere[],
  rulings: Record<string, boolean>,
): Concordance | null {
  if (zone.length === 0) return null;
  const clusters = map.clusters.map(({ peakMm }) => {
    const nearest = zone.reduce(
      (least, { centreMm, radiusMm }) => Math.min(least, distance(peakMm, centreMm) - radiusMm),
      Infinity,
    );
    return {
      distanceMm: Math.max(0, nearest),
      inZone: rulings[clusterKey(peakMm)] ?? nearest <= ZONE_MARGIN_MM,
    };
  });
  return { class: classOf(clusters.map(({ inZone }) => inZone)), clusters };
}

function classOf(inZone: boolean[]): ConcordanceClass {
  if (inZone.length === 0) return 'Null';
  if (inZone[0]) return inZone.includes(false) ? 'C+' : 'C';
  return inZone.includes(true) ? 'D+' : 'D';
}

/** A mask is kept as one sphere in each cube of this size that it touches. */
const MASK_CELL_MM = 4;
/** Half a litre: anything larger is an anatomical image picked by mistake. */
const MOST_MASK_CELLS = 8000;

export function spheresOfMask({ grid, values }: Image, name: string): Sphere[] {
  const cells = new Map<string, Point>();
  for (let voxel = 0; voxel < values.length && cells.size <= MOST_MASK_CELLS; voxel++) {
    if (values[voxel] <= 0) continue;
    const mm = positionMm(grid, voxel);
    const centre = point((axis) => MASK_CELL_MM * Math.round(mm[axis] / MASK_CELL_MM));
    cells.set(centre.join(), centre);
  }
  if (cells.size === 0) throw new InputError(`${name} is an empty mask.`);
  if (cells.size > MOST_MASK_CELLS)
    throw new InputError(`${name} covers over half a litre, so it is not a mask of a zone.`);
  return [...cells.values()].map((centreMm) => ({ centreMm, radiusMm: (MASK_CELL_MM * Math.sqrt(3)) / 2 }));
}
