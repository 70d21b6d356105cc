import type { JobContext } from '../../analysis.ts';
import { type Affine, IDENTITY, point, translation } from '../../space/affine.ts';
import type { Image } from '../../space/grid.ts';
import {
  bestOf,
  centreOfMass,
  climb,
  inBins,
  mutualInformation,
  type PlacementScore,
} from '../../space/registration.ts';

/** The first level only tells apart the starting points. */
const LEVELS = [
  { samplingMm: 8, firstStepMm: 8, lastStepMm: 1 },
  { samplingMm: 4, firstStepMm: 2, lastStepMm: 0.5 },
  { samplingMm: 2, firstStepMm: 0.5, lastStepMm: 0.5 },
];

/** The rigid map from positions in the functional image to the same tissue in the anatomical one, in mm. */
export function coregister(functional: Image, anatomy: Image, context: JobContext): Affine {
  const [fixed, moving] = [functional, anatomy].map(inBins);
  const [centre, anatomyCentre] = [fixed, moving].map(centreOfMass);
  let starts = [IDENTITY, translation(point((axis) => anatomyCentre[axis] - centre[axis]))];
  LEVELS.forEach(({ samplingMm, ...search }, level) => {
    const similarity = mutualInformation(fixed, moving, samplingMm);
    const score: PlacementScore = (toAnatomy) => {
      context.progress(level / LEVELS.length, 'Coregistering the T1');
      return similarity(toAnatomy);
    };
    starts = [bestOf(starts.map((start) => climb(score, start, centre, search))).placement];
  });
  return starts[0];
}
