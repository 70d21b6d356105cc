/** How a map agrees with the irritative zone, in the classes of Pedreira et al. 2014. */
import { type BrainAnatomy, liesIn, type SidedLobe, siteAt } from '../../anatomy/anatomy.ts';
import { type BrainSide, sideAt } from '../../anatomy/lobes.ts';
import { InputError } from '../../errors.ts';
import { distance, point, type Point, transform } from '../../space/affine.ts';
import { type Image, positionMm } from '../../space/grid.ts';

export interface Sphere {
  centreMm: Point;
  radiusMm: number;
}

export const CONCORDANCE_CLASSES = {
  C: 'Concordant: every cluster is in the zone',
  'C+': 'Concordant plus: the global maximum is in the zone, and other changes are remote',
  'D+': 'Discordant plus: the global maximum is remote, and another cluster is in the zone',
  D: 'Discordant: every cluster is remote',
  Null: 'Null: no cluster passes the threshold',
} as const;
export type ConcordanceClass = keyof typeof CONCORDANCE_CLASSES;

export const ZONE_MARGIN_MM = 20;
/** Of a sphere whose size the reader has not set. */
export const FIRST_RADIUS_MM = 15;

/** A part of an irritative zone. */
export type ZoneArea = Sphere | SidedLobe;

export interface ZoneMatch {
  /** From the cluster's peak to the edge of the nearest sphere; null for a zone of lobes alone. */
  distanceMm: number | null;
  inZone: boolean;
}

export interface Concordance {
  class: ConcordanceClass;
  clusters: ZoneMatch[];
}

/** Names a cluster for the reader's rulings, so that they outlast a change of threshold. */
export function clusterKey(peakMm: Point): string {
  return peakMm.map((mm) => Math.round(mm)).join(' ');
}

export function isSphere(area: ZoneArea): area is Sphere {
  return 'radiusMm' in area;
}

/**
 * A cluster is in the zone when its peak lies in it, or within 2 cm of it and in the same lobe. Without an anatomy
 * the distance decides alone. The reader's `rulings`, by `clusterKey`, overrule both. Null when there is no zone.
 */
export function concordanceOf(
  map: { clusters: readonly { peakMm: Point; side?: BrainSide }[] },
  zone: readonly ZoneArea[],
  rulings: Record<string, boolean>,
  anatomy?: BrainAnatomy,
): Concordance | null {
  if (zone.length === 0) return null;
  const clusters = map.clusters.map(({ peakMm }) => {
    const match = matchOf(peakMm, zone, anatomy);
    return { ...match, inZone: rulings[clusterKey(peakMm)] ?? match.inZone };
  });
  // The far half of a bilateral cluster is a remote change, though it hangs together with the peak.
  const reachesAcross =
    map.clusters.some(({ side }) => side === 'bilateral') && anatomy && isOneSided(zone, anatomy);
  return {
    class: classOf([...clusters.map(({ inZone }) => inZone), ...(reachesAcross ? [false] : [])]),
    clusters,
  };
}

function isOneSided(zone: readonly ZoneArea[], { toStandard }: BrainAnatomy): boolean {
  const sides = zone.map((area) =>
    isSphere(area) ? sideAt(transform(toStandard, area.centreMm)) : area.side,
  );
  return ['left', 'right'].some((one) => sides.every((side) => side === one));
}

function matchOf(peakMm: Point, zone: readonly ZoneArea[], anatomy?: BrainAnatomy): ZoneMatch {
  const gapMm = ({ centreMm, radiusMm }: Sphere): number =>
    Math.max(0, distance(peakMm, centreMm) - radiusMm);
  const spheres = zone.filter(isSphere).sort((a, b) => gapMm(a) - gapMm(b));
  const holdsPeak = (area: ZoneArea): boolean => {
    if (!isSphere(area)) return anatomy !== undefined && liesIn(anatomy, peakMm, area);
    if (gapMm(area) > ZONE_MARGIN_MM) return false;
    return gapMm(area) === 0 || !anatomy || liesIn(anatomy, peakMm, siteAt(anatomy, area.centreMm));
  };
  return { distanceMm: spheres.length > 0 ? gapMm(spheres[0]) : null, inZone: zone.some(holdsPeak) };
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
