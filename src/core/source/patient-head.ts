/** The electrodes on the head that they were worn on, as far as that is known, and the spheres that fit them. */
import { InputError } from '../errors.ts';
import type { Landmarks } from '../formats/electrode-files.ts';
import {
  type Affine,
  IDENTITY,
  invert,
  point,
  type Point,
  scaleAndShift,
  transform,
} from '../space/affine.ts';
import type { ElectrodePlaces } from './electrode-places.ts';
import {
  headFrameOf,
  type HeadSphere,
  sphereThrough,
  STANDARD_LANDMARKS,
  STANDARD_SPHERE,
  standardPlace,
} from './head-frame.ts';
import { landmarkProblem } from './landmarks.ts';
import { ontoScalp, type Scalp } from './scalp.ts';

/** What a T1 tells of the head. */
export interface ImagedHead {
  scalp: Scalp;
  landmarks: Landmarks;
}

/** In the head frame. */
export interface PatientHead {
  placesMm: Point[];
  sphere: HeadSphere;
  /** To the average head, in the same frame. */
  toAverage: Affine;
  toT1: Affine | null;
}

export const AVERAGE_TO_STANDARD = invert(headFrameOf(STANDARD_LANDMARKS));

/** An electrode is not moved further than this onto the skin: there, the image shows an ear or lacks the face. */
const ONTO_SKIN_MM = 20;
const LOWEST_OVER_BRAIN_MM = -10;
const STRETCH_ROUNDS = 3;
/** Left and right above the ears, the back and the forehead, and the top. */
const EXTREMES = (
  [
    [-0.97, 0, 0.24],
    [0.97, 0, 0.24],
    [0, -1, 0],
    [0, 0.92, 0.39],
    [0, 0, 1],
  ] as const
).map(standardPlace);

/** A dense net's electrodes on the cheeks and neck would pull the spheres down. */
function sphereOverBrain(placesMm: Point[]): HeadSphere {
  const upper = placesMm.filter(([, , z]) => z > LOWEST_OVER_BRAIN_MM);
  return sphereThrough(upper.length > placesMm.length / 2 ? upper : placesMm);
}

/** Stretches the average head along each axis to the patient's scalp. The ears' height stays. */
function stretchTo(onSkin: (mm: Point, withinMm: number) => Point): Affine {
  let stretch = IDENTITY;
  for (let round = 0; round < STRETCH_ROUNDS; round++) {
    const own = EXTREMES.map((mm) => onSkin(transform(stretch, mm), Infinity));
    const span = (ends: Point[], axis: number): number => ends[2 * axis + 1][axis] - ends[2 * axis][axis];
    const scale = point((axis) =>
      axis < 2 ? span(own, axis) / span(EXTREMES, axis) : own[4][2] / EXTREMES[4][2],
    );
    stretch = scaleAndShift(
      scale,
      point((axis) => (axis < 2 ? own[2 * axis][axis] - scale[axis] * EXTREMES[2 * axis][axis] : 0)),
    );
  }
  return stretch;
}

export function patientHead({ electrodes, origin }: ElectrodePlaces, imaged: ImagedHead | null): PatientHead {
  const given = electrodes.map(({ mm }) => mm);
  if (!imaged) {
    const sphere = sphereOverBrain(given);
    const scale = STANDARD_SPHERE.radiusMm / sphere.radiusMm;
    const bySphere = scaleAndShift(
      point(() => scale),
      point((axis) => STANDARD_SPHERE.centreMm[axis] - scale * sphere.centreMm[axis]),
    );
    return { placesMm: given, sphere, toAverage: origin === 'standard' ? IDENTITY : bySphere, toT1: null };
  }
  const problem = landmarkProblem(imaged.landmarks);
  if (problem) throw new InputError(`${problem} Correct the landmarks.`);
  const toHead = headFrameOf(imaged.landmarks);
  const toT1 = invert(toHead);
  const onSkin = (mm: Point, withinMm: number): Point =>
    transform(toHead, ontoScalp(imaged.scalp, transform(toT1, mm), withinMm));
  const stretch = stretchTo(onSkin);
  const placesMm = given.map((mm) =>
    onSkin(origin === 'standard' ? transform(stretch, mm) : mm, ONTO_SKIN_MM),
  );
  return { placesMm, sphere: sphereOverBrain(placesMm), toAverage: invert(stretch), toT1 };
}
