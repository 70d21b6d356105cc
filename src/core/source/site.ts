/** The side and lobe of a dipole. */
import { type Lobe, lobeAt } from '../anatomy/lobes.ts';
import { point, type Point } from '../space/affine.ts';
import { directionFrom, stepFrom } from './head-frame.ts';

const SURFACE_LOBES = ['frontal', 'temporal', 'parietal', 'occipital'] as const;
export type SurfaceLobe = (typeof SURFACE_LOBES)[number];

export interface SourceSite {
  side: 'left' | 'right' | 'midline';
  lobe: SurfaceLobe;
  /** Others that a good part of the region of uncertainty lies in. */
  neighbours: SurfaceLobe[];
}

/** In standard space. */
const MIDDLE_MM: Point = [0, -18, 8];
const STEP_MM = 3;
/** Spheres lifted temporal dipoles in a head of real shape by about this much: the skull's base is not round. */
const TEMPORAL_LIFT_MM = 10;
/** Nearer to the midline than this, a skewed cap could change the side. */
const MIDLINE_MM = 8;
/** Of the resamples, or of the region. */
const OTHER_SIDE_SHARE = 0.05;
const NEIGHBOUR_SHARE = 0.25;

const isSurface = (lobe: Lobe): lobe is SurfaceLobe => SURFACE_LOBES.some((each) => each === lobe);

/** One dipole lies deeper than the patch of cortex that it stands for, so it is named for the lobe over it. */
function lobeOver(standardMm: Point): SurfaceLobe {
  const outward = directionFrom(MIDDLE_MM, standardMm);
  let mm = standardMm;
  let lobe = lobeAt(mm);
  while (!isSurface(lobe)) {
    const isBelow = lobe === 'cerebellum' || lobe === 'brainstem';
    mm = stepFrom(
      mm,
      isBelow
        ? [Math.sign(mm[0]) / 2, 0, 1]
        : [outward[0] || 0, outward[1] || 0, Math.max(0.1, outward[2] || 0)],
      STEP_MM,
    );
    lobe = lobeAt(mm);
  }
  const isLifted = lobe !== 'occipital' && lobeAt(stepFrom(mm, [0, 0, -1], TEMPORAL_LIFT_MM)) === 'temporal';
  return isLifted ? 'temporal' : lobe;
}

/** All in standard space. */
export function siteOf(mm: Point, resampled: readonly Point[], uncertaintyMm: number): SourceSite {
  const lobe = lobeOver(mm);
  const around = Array.from({ length: 27 }, (_, cell) =>
    lobeOver(
      stepFrom(
        mm,
        point((axis) => (Math.floor(cell / 3 ** axis) % 3) - 1),
        uncertaintyMm / 2,
      ),
    ),
  );
  const across = resampled.filter(([x]) => x * mm[0] < 0).length;
  const isMidline = Math.abs(mm[0]) < MIDLINE_MM || across > OTHER_SIDE_SHARE * resampled.length;
  return {
    side: isMidline ? 'midline' : mm[0] < 0 ? 'left' : 'right',
    lobe,
    neighbours: SURFACE_LOBES.filter(
      (other) =>
        other !== lobe && around.filter((each) => each === other).length >= NEIGHBOUR_SHARE * around.length,
    ),
  };
}
