/** Fits a laboratory's template to the patient, with twelve degrees of freedom. */
import type { JobContext } from '../analysis.ts';
import { type Affine, compose, IDENTITY, invert, point, translation } from '../space/affine.ts';
import { boundsMm, evenlySpaced, type Image, interpolate, voxelsAbove } from '../space/grid.ts';
import { FREEDOMS, inBins, register } from '../space/registration.ts';
import { resample, uprightGrid } from '../space/resample.ts';
import { smoother } from '../space/smooth.ts';
import { type Labelling, PARCEL_VOXEL_MM, parcelsOn } from './parcels.ts';
import { STANDARD_CENTRE } from './proportions.ts';

export interface Atlas extends Labelling {
  name: string;
  template: Image;
}

const LEVELS = [
  { samplingMm: 7, firstStepMm: 4, lastStepMm: 1, freedoms: FREEDOMS.stretched },
  { samplingMm: 4, firstStepMm: 2, lastStepMm: 0.25, freedoms: FREEDOMS.affine, mostSweeps: 16 },
];
const MARGIN_MM = 12;
/** The labels, blurred and cut here, cover the white matter and the dark rim around the brain, but not the scalp. */
const COVER = { blurMm: 12, level: 0.1 };
const MOST_BOUNDED_VOXELS = 50_000;

/** The template's brain alone, with NaN around it: scalp and neck differ too much between people and contrasts. */
function templateBrain(atlas: Atlas): Image {
  const labelled = voxelsAbove(atlas.labels.values, 0);
  const some = Int32Array.from(
    evenlySpaced(labelled.length, MOST_BOUNDED_VOXELS),
    (place) => labelled[place],
  );
  const grid = uprightGrid(boundsMm(atlas.labels.grid, some), MARGIN_MM, PARCEL_VOXEL_MM);
  const cover = Float32Array.from(parcelsOn(grid, atlas, IDENTITY).values, (label) => Number(label > 0));
  smoother(grid, COVER.blurMm)(cover);
  const values = resample(atlas.template, grid, interpolate);
  return { grid, values: values.map((value, voxel) => (cover[voxel] > COVER.level ? value : NaN)) };
}

/**
 * From positions in the patient's image, a T1 or a mean BOLD image, to the template's. `toStandard` is the
 * placement by proportions, where the search starts.
 */
export function registerToAtlas(
  patient: Image,
  toStandard: Affine,
  atlas: Atlas,
  context: JobContext,
): Affine {
  const images = [templateBrain(atlas), patient].map(inBins);
  const { shape, affine } = images[0].grid;
  const centre = point((axis) => affine[4 * axis + 3] + (PARCEL_VOXEL_MM * shape[axis]) / 2);
  // The second start serves a template whose origin is not the anterior commissure.
  const toCentre = translation(point((axis) => STANDARD_CENTRE[axis] - centre[axis]));
  const starts = [invert(toStandard), compose(invert(toStandard), toCentre)];
  return invert(
    register(images, starts, centre, LEVELS, (share) => context.progress(share, 'Fitting the atlas')),
  );
}
