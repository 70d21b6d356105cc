/** The one dipole that best explains a field. Positions are in radii from the centre of the spheres. */
import type { Position } from '../eeg/electrodes.ts';
import { BRAIN_RADIUS, leadField } from '../eeg/head-model.ts';
import { invert, point, type Point, transform } from '../space/affine.ts';
import { argMax } from '../stats/descriptive.ts';

/** A value for each electrode. */
export type Voltages = Float64Array;

export interface DipoleFit {
  position: Point;
  moment: Point;
  /** Against the average of the electrodes. */
  modelled: Voltages;
}

/** Just under the skull. */
export const FURTHEST_RADIUS = BRAIN_RADIUS - 0.02;
const LATTICE_STEP = 0.16;
const PROBE_STEP = 1e-4;
/** A fifth of a millimetre. */
const SETTLED_STEP = 2e-3;
const MOST_STEPS = 30;
const FIRST_DAMPING = 1e-3;

/** The general `dot` slows down once it has met several kinds of array, and this one is the fit's inner loop. */
export function product(a: Voltages, b: Voltages): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

export function lessMean(values: Voltages): Voltages {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return values.map((value) => value - total / values.length);
}

/** The least-squares weights of three columns. */
function weightsOf(columns: readonly Voltages[], target: Voltages, damping = 0): Point {
  const normal = columns.flatMap((a, row) => [
    ...columns.map((b, column) => product(a, b) * (row === column ? 1 + damping : 1)),
    0,
  ]);
  return transform(
    invert(normal),
    point((axis) => product(columns[axis], target)),
  );
}

function mixOf([x, y, z]: readonly Voltages[], weights: Point): Voltages {
  return x.map((_, i) => weights[0] * x[i] + weights[1] * y[i] + weights[2] * z[i]);
}

/** What is left of a field once the best mix of three columns is taken out. */
export function residualOf(columns: readonly Voltages[], field: Voltages): Voltages {
  return mixOf(columns, weightsOf(columns, field)).map((value, i) => field[i] - value);
}

/** The fields of three unit dipoles at one position, against the average of the electrodes. */
export function leadColumns(position: Position, places: readonly Position[]): Voltages[] {
  const columns = [0, 1, 2].map(() => new Float64Array(places.length));
  places.forEach((place, i) => ([columns[0][i], columns[1][i], columns[2][i]] = leadField(position, place)));
  return columns.map(lessMean);
}

function withinBrain(position: Point): Point {
  const scale = Math.min(1, FURTHEST_RADIUS / Math.hypot(...position));
  return point((axis) => scale * position[axis]);
}

const LATTICE = ((): Point[] => {
  const reach = Math.floor(FURTHEST_RADIUS / LATTICE_STEP);
  const steps = Array.from({ length: 2 * reach }, (_, step) => (step - reach + 0.5) * LATTICE_STEP);
  const all = steps.flatMap((x) => steps.flatMap((y) => steps.map((z): Point => [x, y, z])));
  return all.filter((position) => Math.hypot(...position) <= FURTHEST_RADIUS);
})();

/**
 * The moment is linear, so only the position is searched: over a lattice, and then by damped Gauss–Newton steps.
 * `whiten` makes the background equally large and unrelated in all directions.
 */
export function dipoleFitter(
  places: readonly Position[],
  whiten: (field: Voltages) => Voltages,
): (field: Voltages, start?: Point) => DipoleFit {
  const whiteColumns = (position: Point): Voltages[] => leadColumns(position, places).map(whiten);
  const lattice = LATTICE.map(whiteColumns);
  const sizeOf = (residual: Voltages): number => product(residual, residual);

  const descend = (white: Voltages, start: Point): Point => {
    const residualAt = (position: Point): Voltages => residualOf(whiteColumns(position), white);
    let [position, residual, damping] = [start, residualAt(start), FIRST_DAMPING];
    let slopes: Voltages[] | undefined;
    for (let step = 0; step < MOST_STEPS; step++) {
      const [here, left] = [position, residual];
      slopes ??= [0, 1, 2].map((along) =>
        residualAt(withinBrain(point((axis) => here[axis] + (axis === along ? PROBE_STEP : 0)))).map(
          (value, i) => (left[i] - value) / PROBE_STEP,
        ),
      );
      const move = weightsOf(slopes, residual, damping);
      const next = withinBrain(point((axis) => here[axis] + (move[axis] || 0)));
      const nextResidual = residualAt(next);
      if (sizeOf(nextResidual) < sizeOf(residual))
        [position, residual, damping, slopes] = [next, nextResidual, damping / 3, undefined];
      else damping *= 10;
      if (Math.hypot(...point((axis) => next[axis] - here[axis])) < SETTLED_STEP) break;
    }
    return position;
  };

  return (field, start) => {
    const white = whiten(lessMean(field));
    const position = descend(
      white,
      start ?? LATTICE[argMax(lattice.map((columns) => -sizeOf(residualOf(columns, white))))],
    );
    const columns = leadColumns(position, places);
    const moment = weightsOf(columns, field);
    return { position, moment, modelled: mixOf(columns, moment) };
  };
}
