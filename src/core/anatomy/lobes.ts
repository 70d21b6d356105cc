/** Sides and lobes in standard space, whose mm run right, ahead and up from the anterior commissure, as MNI's do. */
import type { Point } from '../space/affine.ts';

export const LOBES = [
  'frontal',
  'temporal',
  'parietal',
  'occipital',
  'insula',
  'cingulate',
  'deep',
  'cerebellum',
  'brainstem',
] as const;
export type Lobe = (typeof LOBES)[number];

export type BrainSide = 'left' | 'right' | 'bilateral' | 'midline';

/** About a BOLD voxel: nearer to the fissure than this, a point's side cannot be told. */
const MIDLINE_MM = 3;
/** The two medial walls. A patch that lies mostly here, and on both, is one midline patch. */
const MEDIAL_MM = 12;
const MEDIAL_SHARE = 0.6;
/** A patch is on both sides when the lesser holds this share of it, or this much tissue. */
const BILATERAL = { share: 0.2, cubicMm: 10_000 };

export function sideAt([x]: Point): Exclude<BrainSide, 'bilateral'> {
  return Math.abs(x) < MIDLINE_MM ? 'midline' : x < 0 ? 'left' : 'right';
}

/** The side of a patch, from its voxels' positions and the volume of one. */
export function sideOfPatch(positions: readonly Point[], voxelCubicMm: number): BrainSide {
  const count = (holds: (position: Point) => boolean): number => positions.filter(holds).length;
  const [left, right] = ['left', 'right'].map((side) => count((position) => sideAt(position) === side));
  const lesser = Math.min(left, right);
  if (left + right === 0) return 'midline';
  if (lesser < BILATERAL.share * (left + right) && lesser * voxelCubicMm < BILATERAL.cubicMm)
    return left > right ? 'left' : 'right';
  return count(([x]) => Math.abs(x) < MEDIAL_MM) >= MEDIAL_SHARE * positions.length ? 'midline' : 'bilateral';
}

const beyond = (value: number): number => Math.max(0, value);

/** The height of the roof of the cerebellum, a tent that falls away from the top of the vermis. */
function tentoriumZ(out: number, y: number): number {
  return Math.max(-3 - 0.5 * out, -23) - 0.45 * beyond(-62 - y) * beyond(1 - out / 35) - 0.7 * beyond(y + 46);
}

/**
 * The lobe by proportions alone. The borders are planes and ovals drawn along the main sulci of an average adult
 * brain, so a point within a centimetre of one may belong to its neighbour.
 */
export function lobeAt([x, y, z]: Point): Lobe {
  const out = Math.abs(x);
  if (out < 15 && y > -43 && y < -13 && z < -8) return 'brainstem';
  if (y < -28 && out < 58 && z < tentoriumZ(out, y)) return 'cerebellum';
  if (z > -13 && Math.hypot(out / 35, (y + 6) / 33, (z - 3) / 24) < 1) return 'deep';
  if (out > 28 && out < 45 && Math.hypot(y / 27, (z + 0.2 * y) / 16) < 1) return 'insula';
  if (out < 14 && z > -6 && Math.hypot((y + 3) / 51, (z - 13) / 34) < 1) return 'cingulate';
  const parietoOccipitalY = (out < 26 ? -50 : -66) - (out < 26 ? 0.8 : 0.6) * beyond(z - 4);
  if (y < parietoOccipitalY) return 'occipital';
  const sylvianZ = Math.min(out > 30 ? 17 : 2, -4 - 0.55 * y);
  const isOrbital = out < 18 ? y > 0 : out < 36 && y > 8 && z > -26;
  if (y < 27 && z < sylvianZ && !isOrbital) return 'temporal';
  const centralY = -41 + 0.56 * out;
  return y > centralY ? 'frontal' : 'parietal';
}
