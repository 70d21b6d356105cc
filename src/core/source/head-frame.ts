/** The head frame runs from midway between the ears: x to the right ear, y to the nasion, z up. */
import { Matrix, SingularValueDecomposition, solve } from 'ml-matrix';
import type { Position } from '../eeg/electrodes.ts';
import type { Landmarks } from '../formats/electrode-files.ts';
import { inHeadFrame } from '../formats/positions.ts';
import {
  type Affine,
  compose,
  determinant,
  IDENTITY,
  point,
  type Point,
  rigid,
  transform,
  translation,
} from '../space/affine.ts';
import { mean } from '../stats/descriptive.ts';

export interface HeadSphere {
  centreMm: Point;
  radiusMm: number;
}

/**
 * An average adult scalp, after the 10-5 positions of Oostenveld and Praamstra 2001: an ovoid that dips towards the
 * forehead, and whose ring of temporal electrodes hangs lower at the sides.
 */
const STANDARD_SCALP = {
  centreMm: [0, 17, 46] as Point,
  radiiMm: [86, 102, 94] as Point,
  pitchRadians: 0.13,
  sagMm: 14,
};
/** The sphere through its 10-20 electrodes. */
export const STANDARD_SPHERE: HeadSphere = { centreMm: [0, 16, 45], radiusMm: 95 };

/** In standard (MNI) space, as MNE gives them for FreeSurfer's average head. */
export const STANDARD_LANDMARKS: Landmarks = {
  nasion: [0, 85, -35],
  leftEar: [-82, -29, -41],
  rightEar: [82, -29, -41],
};

/** Where a place of the 10-5 system's ideal sphere lies on the average head. */
export function standardPlace([x, y, z]: Position): Point {
  const { centreMm, radiiMm, pitchRadians, sagMm } = STANDARD_SCALP;
  const onOvoid: Point = [x * radiiMm[0], y * radiiMm[1], z * radiiMm[2] - sagMm * x * x];
  return transform(rigid([...centreMm, pitchRadians, 0, 0]), onOvoid);
}

/** From the space that the landmarks are given in to the head frame. */
export function headFrameOf({ nasion, leftEar, rightEar }: Landmarks): Affine {
  const [origin, ...axes] = [-1, 0, 1, 2].map((along) =>
    inHeadFrame(
      point((axis) => Number(axis === along)),
      nasion,
      leftEar,
      rightEar,
    ),
  );
  return origin.flatMap((shift, row) => [...axes.map((axis) => axis[row] - shift), shift]);
}

export function directionFrom(centre: Point, towards: Point): Point {
  const length = Math.hypot(...point((axis) => towards[axis] - centre[axis]));
  return point((axis) => (towards[axis] - centre[axis]) / length);
}

export function stepFrom(start: Point, direction: Position, mm: number): Point {
  return point((axis) => start[axis] + mm * direction[axis]);
}

export function centroidOf(points: readonly Position[]): Point {
  return point((axis) => mean(points.map((each) => each[axis])));
}

/** By linear least squares. */
export function sphereThrough(points: readonly Point[]): HeadSphere {
  const [x, y, z, rest] = solve(
    new Matrix(points.map((each) => [...each.map((mm) => 2 * mm), 1])),
    Matrix.columnVector(points.map((each) => Math.hypot(...each) ** 2)),
    true,
  ).to1DArray();
  return { centreMm: [x, y, z], radiusMm: Math.sqrt(rest + x * x + y * y + z * z) };
}

/** The turn and shift that bring points nearest to their partners, never a mirroring (Kabsch 1976). */
export function rigidMatch(points: readonly Point[], partners: readonly Point[]): Affine {
  const [from, to] = [points, partners].map(centroidOf);
  const products = new Matrix([...partners])
    .subRowVector(to)
    .transpose()
    .mmul(new Matrix([...points]).subRowVector(from));
  const { leftSingularVectors: left, rightSingularVectors: right } = new SingularValueDecomposition(products);
  const [u, vTransposed] = [left, right.transpose()].map((turn) =>
    turn.to2DArray().flatMap((row) => [...row, 0]),
  );
  const unmirror = IDENTITY.with(10, Math.sign(determinant(u) * determinant(vTransposed)));
  return compose(translation(to), u, unmirror, vTransposed, translation(point((axis) => -from[axis])));
}
