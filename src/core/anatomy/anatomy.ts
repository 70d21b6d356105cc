/** One patient's brain: where it is, and what each place in it is called. */
import type { JobContext } from '../analysis.ts';
import { InputError } from '../errors.ts';
import { type Affine, compose, invert, type Point, transform } from '../space/affine.ts';
import { boundsMm, type Grid, type Image, voxelsAbove } from '../space/grid.ts';
import { nearest, resample, uprightGrid } from '../space/resample.ts';
import { type Atlas, registerToAtlas } from './atlas.ts';
import { findBrain } from './brain-mask.ts';
import { type BrainSide, type Lobe, lobeAt, sideAt } from './lobes.ts';
import { type Labelling, PARCEL_VOXEL_MM, type Parcels, parcelsOn, regionsNear } from './parcels.ts';
import { standardByProportions } from './proportions.ts';

/** Positions are those of the image that it was found in. */
export interface BrainAnatomy {
  mask: Image<Uint8Array>;
  /** To MNI space when there is an atlas; else to the same by proportions, which is good to about a centimetre. */
  toStandard: Affine;
  /** The name of the atlas that was fitted, if one was. */
  atlas: string | null;
  namedBy: 'proportions' | 'atlas' | 'segmentation';
  parcels: Parcels | null;
}

export interface Site {
  side: BrainSide;
  lobe: Lobe;
  /** Two names, parted by a stroke, at a border. */
  region?: string;
  mniMm?: Point;
}

/** An image, and the way to its positions from those that the anatomy is in. */
export interface PlacedImage {
  image: Image;
  toImage: Affine;
}

const PARCEL_MARGIN_MM = 16;
const END_SLICES = 2;
/** A segmentation of this head lies in the brain that the BOLD images show, as far as they reach. */
const LEAST_SHARE_IN_BRAIN = 0.75;

/** From an image in which the brain is bright and the skull dark. */
export function anatomyByProportions(image: Image): BrainAnatomy {
  const { tissue, mask } = findBrain(image);
  const toStandard = standardByProportions(tissue, imagedVoxels(image));
  return { mask, toStandard, atlas: null, namedBy: 'proportions', parcels: null };
}

/** Realignment blanks voxels at both ends of the slab, where a 0 therefore says nothing of the brain's edge. */
function imagedVoxels({ grid, values }: Image): (voxel: number) => boolean {
  const slice = grid.shape[0] * grid.shape[1];
  const [first, last] = [values.findIndex(Boolean), values.findLastIndex(Boolean)].map((voxel) =>
    Math.floor(voxel / slice),
  );
  return (voxel) =>
    values[voxel] > 0 || (voxel >= (first + END_SLICES) * slice && voxel < (last + 1 - END_SLICES) * slice);
}

function parcelGrid({ mask }: BrainAnatomy): Grid {
  return uprightGrid(boundsMm(mask.grid, voxelsAbove(mask.values, 0)), PARCEL_MARGIN_MM, PARCEL_VOXEL_MM);
}

export function withAtlas(
  anatomy: BrainAnatomy,
  { image, toImage }: PlacedImage,
  atlas: Atlas,
  context: JobContext,
): BrainAnatomy {
  const start = compose(anatomy.toStandard, invert(toImage));
  // Blank voxels were not imaged, or were cut away to hide the face.
  const imaged = { ...image, values: image.values.map((value) => value || NaN) };
  const toStandard = compose(registerToAtlas(imaged, start, atlas, context), toImage);
  const parcels = parcelsOn(parcelGrid(anatomy), atlas, toStandard);
  return { ...anatomy, toStandard, atlas: atlas.name, namedBy: 'atlas', parcels };
}

/** `toLabels` takes the anatomy's positions to the segmentation's, which are its T1's. */
export function withSegmentation(
  anatomy: BrainAnatomy,
  segmentation: Labelling & { name: string },
  toLabels: Affine,
): BrainAnatomy {
  const { mask } = anatomy;
  const labelled = voxelsAbove(parcelsOn(mask.grid, segmentation, toLabels).values, 0);
  if (labelled.filter((voxel) => mask.values[voxel]).length <= LEAST_SHARE_IN_BRAIN * labelled.length) {
    throw new InputError(
      `${segmentation.name} does not lie on this brain. It must be made from the T1 that is given with it.`,
    );
  }
  const parcels = parcelsOn(parcelGrid(anatomy), segmentation, toLabels);
  return { ...anatomy, namedBy: 'segmentation', parcels };
}

/** 1 for each of these voxels of a grid that lies in the brain. */
export function inBrainAt({ mask }: BrainAnatomy, grid: Grid, voxels: Int32Array): Uint8Array {
  const values = resample(mask, grid, nearest);
  return Uint8Array.from(voxels, (voxel) => values[voxel]);
}

/** What a point is called. */
export function siteAt({ toStandard, atlas, parcels }: BrainAnatomy, mm: Point): Site {
  const standardMm = transform(toStandard, mm);
  const regions = parcels ? regionsNear(parcels, mm) : [];
  return {
    side: regions[0]?.side ?? sideAt(standardMm),
    lobe: regions[0]?.lobe ?? lobeAt(standardMm),
    ...(regions.length > 0 && { region: [...new Set(regions.map(({ name }) => name))].join(' / ') }),
    ...(atlas !== null && { mniMm: standardMm }),
  };
}

/** A lobe of one hemisphere. */
export interface SidedLobe {
  side: BrainSide;
  lobe: Lobe;
}

/** Where the cingulate gyrus passes under the central sulcus, in standard space. */
const MID_CINGULATE_Y = -30;
/** Beyond this from the midline, no label need be asked for the side. */
const SURELY_ACROSS_MM = 20;

/** The midline belongs to both sides, and the cingulate gyrus also to the lobe above it. */
export function liesIn(anatomy: BrainAnatomy, mm: Point, { side, lobe }: SidedLobe): boolean {
  const [x, y] = transform(anatomy.toStandard, mm);
  if (side === (x > 0 ? 'left' : 'right') && Math.abs(x) > SURELY_ACROSS_MM) return false;
  const site = siteAt(anatomy, mm);
  const sides = [site.side, side];
  if (sides.includes('left') && sides.includes('right')) return false;
  const above = y > MID_CINGULATE_Y ? 'frontal' : 'parietal';
  return site.lobe === lobe || (site.lobe === 'cingulate' && lobe === above);
}
