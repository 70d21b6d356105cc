/** Independent component analysis by symmetric FastICA (Hyvärinen 1999), with the contrast √(1 + u²). */
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { lazyKernel } from '../kernels/kernel.ts';
import { dot } from '../stats/descriptive.ts';
import { mix } from './mix.ts';

export interface IndependentComponent {
  /** The weight of each signal in the component's time course, which has unit variance. */
  weights: number[];
  /** What one unit of the component adds to each signal. Its largest entry is positive. */
  field: number[];
}

interface Ica {
  fixedPoint(data: number, tiles: number, rows: number, weights: number, scores: number, sums: number): void;
}

const ica = lazyKernel<Ica>('ica');
/** Samples in a row of one of the kernel's tiles. */
const TILE = 256;
/** Near-Gaussian components never settle; those worth removing do so within some twenty steps. */
const MOST_STEPS = 100;
const TOLERANCE = 1e-5;
/** Directions with less than this share of the largest variance hold only rounding, as after re-referencing. */
const SMALLEST_VARIANCE_SHARE = 1e-6;

/** The mean product of each pair of signals: their covariance, when they have no offset. */
export function meanProducts(signals: readonly Float32Array[]): number[][] {
  const products = signals.map(() => signals.map(() => 0));
  signals.forEach((a, i) => {
    for (let j = 0; j <= i; j++) products[i][j] = products[j][i] = dot(a, signals[j]) / a.length;
  });
  return products;
}

/** The components of signals without an offset, the one that explains most variance first. */
export function independentComponents(signals: readonly Float32Array[]): IndependentComponent[] {
  const covariance = new Matrix(meanProducts(signals));
  const whitening = whiteningOf(covariance);
  const white = mix(
    signals,
    whitening.to2DArray().map((row) => [...row.entries()]),
  );
  const unmixing = independentRotation(white).mmul(whitening);
  const fields = unmixing.mmul(covariance);
  return unmixing
    .to2DArray()
    .map((weights, index) => {
      const field = fields.getRow(index);
      const sign = Math.max(...field) >= -Math.min(...field) ? 1 : -1;
      return { weights: weights.map((value) => sign * value), field: field.map((value) => sign * value) };
    })
    .sort((a, b) => dot(b.field, b.field) - dot(a.field, a.field));
}

function whiteningOf(covariance: Matrix): Matrix {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(covariance, {
    assumeSymmetric: true,
  });
  const least = SMALLEST_VARIANCE_SHARE * Math.max(...realEigenvalues);
  return new Matrix(
    realEigenvalues.flatMap((variance, index) =>
      variance > least
        ? [eigenvectorMatrix.getColumn(index).map((value) => value / Math.sqrt(variance))]
        : [],
    ),
  );
}

/** Starts from the principal components, so that no seed is needed. */
function independentRotation(white: readonly Float32Array[]): Matrix {
  const rows = white.length;
  const tiles = Math.floor(white[0].length / TILE);
  const kernel = ica();
  const { data, weights, scores, sums } = kernel.scratch({
    data: [Float32Array, tiles * rows * TILE],
    weights: [Float32Array, rows * rows],
    scores: [Float32Array, TILE],
    sums: [Float64Array, rows * rows],
  });
  for (let tile = 0; tile < tiles; tile++) {
    white.forEach((signal, row) =>
      data.set(signal.subarray(tile * TILE, (tile + 1) * TILE), (tile * rows + row) * TILE),
    );
  }
  let rotation = Matrix.eye(rows);
  for (let step = 0; step < MOST_STEPS; step++) {
    weights.set(rotation.to1DArray());
    sums.fill(0);
    kernel.call.fixedPoint(
      data.byteOffset,
      tiles,
      rows,
      weights.byteOffset,
      scores.byteOffset,
      sums.byteOffset,
    );
    const next = orthonormalised(Matrix.from1DArray(rows, rows, [...sums]));
    const agreement = next.mmul(rotation.transpose()).diag().map(Math.abs);
    rotation = next;
    if (1 - Math.min(...agreement) < TOLERANCE) break;
  }
  return rotation;
}

/** (W·Wᵀ)^−½ · W, the orthogonal matrix nearest to W. */
function orthonormalised(rows: Matrix): Matrix {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(rows.mmul(rows.transpose()), {
    assumeSymmetric: true,
  });
  const least = Number.EPSILON * Math.max(...realEigenvalues);
  const scales = realEigenvalues.map((value) => Math.max(least, value) ** -0.5);
  return eigenvectorMatrix.clone().mulRowVector(scales).mmul(eigenvectorMatrix.transpose()).mmul(rows);
}
