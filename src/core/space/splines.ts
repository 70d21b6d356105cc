/** B-spline interpolation of volumes (Unser, Aldroubi and Eden 1993), mirrored at the edges. */
import { inverse, Matrix } from 'ml-matrix';
import { images } from '../kernels/images.ts';
import { type Affine, compose, type Point, translation } from './affine.ts';
import { type Grid, voxelCount, voxelSizesMm } from './grid.ts';
import { applySeparable, type AxisOperator } from './separable.ts';
import { blurOperators, gaussian } from './smooth.ts';

/** Each spline at whole distances. */
const KNOTS = { 2: [1 / 8, 6 / 8, 1 / 8], 4: [1, 76, 230, 76, 1].map((value) => value / 384) };
/** Mirrored voxels on every side, so that the kernels never test for an edge. */
const PAD = 2;
/** Weights below this are lost in single precision; dropping them keeps the operators banded. */
const NEGLIGIBLE = 1e-7;
/** How far outside a volume, in voxels, a position still counts as measured. */
const EDGE_VOXELS = 0.05;

const operatorCache = new Map<string, AxisOperator[]>();

function mirrored(index: number, length: number): number {
  if (length === 1) return 0;
  const place = Math.abs(index) % (2 * length - 2);
  return place < length ? place : 2 * length - 2 - place;
}

/** From voxels to padded spline coefficients, with a blur. */
function coefficientOperator(blur: AxisOperator, degree: 2 | 4): AxisOperator {
  const length = blur.rows;
  const sampling = Matrix.zeros(length, length);
  for (let row = 0; row < length; row++) {
    KNOTS[degree].forEach((weight, tap) => {
      const column = mirrored(row + tap - degree / 2, length);
      sampling.set(row, column, sampling.get(row, column) + weight);
    });
  }
  const whole = Matrix.from1DArray(length, length, blur.weights).mmul(inverse(sampling));
  const rows = length + 2 * PAD;
  const weights = Array.from({ length: rows }, (_, row) => whole.getRow(mirrored(row - PAD, length))).flat();
  return {
    rows,
    weights: Float32Array.from(weights, (weight) => (Math.abs(weight) < NEGLIGIBLE ? 0 : weight)),
  };
}

/** The coefficients stay at the start of the kernel's memory, where the samplers lay theirs out. */
function loadCoefficients(volume: Float32Array, grid: Grid, degree: 2 | 4, blurMm: number): number {
  const key = JSON.stringify([grid, degree, blurMm]);
  const operators =
    operatorCache.get(key) ??
    blurOperators(grid, blurMm, gaussian).map((blur) => coefficientOperator(blur, degree));
  operatorCache.set(key, operators);
  return applySeparable(volume, grid.shape, operators).length;
}

function paddedStrides([nx, ny]: Point): [rowBytes: number, sliceBytes: number] {
  return [4 * (nx + 2 * PAD), 4 * (nx + 2 * PAD) * (ny + 2 * PAD)];
}

function paddedColumns(toVoxels: Affine): number[] {
  const m = compose(translation([PAD, PAD, PAD]), toVoxels);
  return [0, 1, 2, 3].flatMap((column) => [m[column], m[4 + column], m[8 + column], 0]);
}

/**
 * Samples a blurred volume with degree-2 splines at `points` (four numbers each), wherever an affine takes them;
 * those outside, or within the margin of its edge, give NaN. The sampler and its result are valid until the
 * kernel is next used.
 */
export function pointSampler(
  volume: Float32Array,
  grid: Grid,
  blurMm: number,
  { points, marginMm }: { points: Float32Array; marginMm: number },
): (toVoxels: Affine) => Float32Array {
  const kernel = images();
  const count = points.length / 4;
  const { coefficients, matrix, bounds, places, output } = kernel.scratch({
    coefficients: [Float32Array, loadCoefficients(volume, grid, 2, blurMm)],
    matrix: [Float32Array, 16],
    bounds: [Float32Array, 8],
    places: [Float32Array, points.length],
    output: [Float32Array, count],
  });
  places.set(points);
  const margins = voxelSizesMm(grid).map((sizeMm) => marginMm / sizeMm);
  bounds.set([
    ...margins.map((margin) => PAD + margin),
    0,
    ...margins.map((margin, axis) => PAD + grid.shape[axis] - 1 - margin),
    0,
  ]);
  return (toVoxels) => {
    matrix.set(paddedColumns(toVoxels));
    kernel.call.sampleQuadratic(
      coefficients.byteOffset,
      ...paddedStrides(grid.shape),
      matrix.byteOffset,
      bounds.byteOffset,
      places.byteOffset,
      count,
      output.byteOffset,
    );
    return output;
  };
}

/** For each row of the grid, the first x and the end of the stretch that every one of these maps keeps inside. */
export function coveredSpans(grid: Grid, maps: readonly Affine[]): Int32Array {
  const [nx, ny, nz] = grid.shape;
  const spans = new Int32Array(2 * ny * nz);
  for (let row = 0; row < ny * nz; row++) {
    let first = 0;
    let last = nx - 1;
    for (const m of maps) {
      for (let axis = 0; axis < 3; axis++) {
        const start = m[4 * axis + 1] * (row % ny) + m[4 * axis + 2] * Math.floor(row / ny) + m[4 * axis + 3];
        const slope = m[4 * axis] || Number.EPSILON;
        const enters = (-EDGE_VOXELS - start) / slope;
        const leaves = (grid.shape[axis] - 1 + EDGE_VOXELS - start) / slope;
        first = Math.max(first, Math.ceil(Math.min(enters, leaves)));
        last = Math.min(last, Math.floor(Math.max(enters, leaves)));
      }
    }
    if (first <= last) spans.set([first, last + 1], 2 * row);
  }
  return spans;
}

/** Resamples a volume with degree-4 splines onto a grid of the same shape, leaving 0 outside `spans`. */
export function reslice(volume: Float32Array, grid: Grid, toVoxels: Affine, spans: Int32Array): Float32Array {
  const kernel = images();
  const [nx, ny, nz] = grid.shape;
  const { coefficients, matrix, weights, output } = kernel.scratch({
    coefficients: [Float32Array, loadCoefficients(volume, grid, 4, 0)],
    matrix: [Float32Array, 16],
    weights: [Float32Array, 20],
    output: [Float32Array, voxelCount(grid)],
  });
  const [rowBytes, sliceBytes] = paddedStrides(grid.shape);
  matrix.set(paddedColumns(toVoxels));
  output.fill(0);
  for (let row = 0; row < ny * nz; row++) {
    kernel.call.sampleQuarticRow(
      coefficients.byteOffset,
      rowBytes,
      sliceBytes,
      matrix.byteOffset,
      weights.byteOffset,
      spans[2 * row],
      spans[2 * row + 1],
      row % ny,
      Math.floor(row / ny),
      output.byteOffset + 4 * nx * row,
    );
  }
  return output.slice();
}
