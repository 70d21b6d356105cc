/** The nasion and the ears in a T1, which tie the electrodes to the patient's head. */
import { findBrain } from '../anatomy/brain-mask.ts';
import { standardByProportions } from '../anatomy/proportions.ts';
import type { Landmarks } from '../formats/electrode-files.ts';
import { compose, distance, invert, point, type Point, scaleAndShift, transform } from '../space/affine.ts';
import { type Image, interpolate, positionMm } from '../space/grid.ts';
import { resample } from '../space/resample.ts';
import { median } from '../stats/descriptive.ts';
import { centroidOf, directionFrom, headFrameOf, STANDARD_LANDMARKS } from './head-frame.ts';
import { ontoScalp, type Scalp } from './scalp.ts';

const COARSENING = 2;
/** Of the middle of the brain, which is mostly white matter: grey matter is over it, and most muscle under. */
const BRAIN_SHARE = 0.55;
const CORE_MM = 45;
/** Under the middle of the head, the neck begins. */
const LOWEST_BRAIN_MM = 62;
/** Skin that lies further than this from where a landmark should be has been cut away to hide the face. */
const ONTO_SKIN_MM = 14;

/**
 * From where they lie beside an average brain, fitted to this one. The face is not used, since many T1s come without.
 */
export function proposeLandmarks(picture: Image<Uint8Array>, scalp: Scalp): Landmarks {
  const grid = {
    shape: point((axis) => Math.floor(picture.grid.shape[axis] / COARSENING)),
    affine: compose(
      picture.grid.affine,
      scaleAndShift(
        point(() => COARSENING),
        [0.5, 0.5, 0.5],
      ),
    ),
  };
  const greys = resample(picture, grid, interpolate);
  const isAboveNeck = (voxel: number): boolean =>
    positionMm(grid, voxel)[2] > scalp.centreMm[2] - LOWEST_BRAIN_MM;
  const level =
    BRAIN_SHARE *
    median(greys.filter((_, voxel) => distance(positionMm(grid, voxel), scalp.centreMm) < CORE_MM));
  const values = greys.map((grey, voxel) => Number(grey > level && isAboveNeck(voxel)));
  const fromStandard = invert(standardByProportions(findBrain({ grid, values }).tissue, isAboveNeck));
  const placed = (standardMm: Point): Point =>
    ontoScalp(scalp, transform(fromStandard, standardMm), ONTO_SKIN_MM);
  const { nasion, leftEar, rightEar } = STANDARD_LANDMARKS;
  return { nasion: placed(nasion), leftEar: placed(leftEar), rightEar: placed(rightEar) };
}

/** The cosine of 45°: no head lies further askew in a scanner. */
const LEAST_UPRIGHTNESS = 0.7;
const LEAST_SPAN_MM = 50;

/** Why these cannot be a head's, if so. Swapped ears would put every source on the wrong side. */
export function landmarkProblem(landmarks: Landmarks): string | null {
  const { nasion, leftEar, rightEar } = landmarks;
  if (directionFrom(leftEar, rightEar)[0] < 0) return "The left ear has been put on the patient's right.";
  const frame = headFrameOf(landmarks);
  const spans = [distance(leftEar, rightEar) / 2, distance(nasion, centroidOf([leftEar, rightEar]))];
  const isHead =
    [0, 5, 10].every((at) => frame[at] > LEAST_UPRIGHTNESS) && 2 * Math.min(...spans) > LEAST_SPAN_MM;
  return isHead ? null : 'The nasion and the ears do not lie as they do on a head.';
}
