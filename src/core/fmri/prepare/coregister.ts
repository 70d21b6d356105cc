import type { JobContext } from '../../analysis.ts';
import { type Affine, IDENTITY, point, translation } from '../../space/affine.ts';
import type { Image } from '../../space/grid.ts';
import { centreOfMass, inBins, register } from '../../space/registration.ts';

const LEVELS = [
  { samplingMm: 8, firstStepMm: 8, lastStepMm: 1 },
  { samplingMm: 4, firstStepMm: 2, lastStepMm: 0.5 },
  { samplingMm: 2, firstStepMm: 0.5, lastStepMm: 0.5 },
];

/** The rigid map from positions in the functional image to the same tissue in the anatomical one, in mm. */
export function coregister(functional: Image, anatomy: Image, context: JobContext): Affine {
  const images = [functional, anatomy].map(inBins);
  const [centre, anatomyCentre] = images.map(centreOfMass);
  const starts = [IDENTITY, translation(point((axis) => anatomyCentre[axis] - centre[axis]))];
  return register(images, starts, centre, LEVELS, (share) => context.progress(share, 'Coregistering the T1'));
}
