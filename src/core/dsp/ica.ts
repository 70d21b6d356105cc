/** Independent component analysis by symmetric FastICA (Hyvärinen 1999), with the contrast √(1 + u²). */
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { lazyKernel } from '../kernels/kernel.ts';
import { dot } from '../stats/descriptive.ts';
import { meanProducts, mix } from './mix.ts';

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
/** Of so many tiles, every fourth is enough to come near the answer, and all are needed only for the last steps. */
const ROUGH = { fewestTiles: 128, every: 4, steps: 75 };
const TOLERANCE = 1e-5;
/** Directions with less than this share of the largest variance hold only rounding, as after re-referencing. */
const SMALLEST_VARIANCE_SHARE = 1e-6;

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
    weights: [Float32Array, (rows + 1) * rows],
    scores: [Float32Array, 2 * TILE],
    sums: [Float64Array, (rows + 1) * rows],
  });
  const { rough = [], rest = [] } = Object.groupBy(
    Array.from({ length: tiles }, (_, tile) => tile),
    (tile) => (tiles >= ROUGH.fewestTiles && tile % ROUGH.every === 0 ? 'rough' : 'rest'),
  );
  [...rough, ...rest].forEach((tile, place) =>
    white.forEach((signal, row) =>
      data.set(signal.subarray(tile * TILE, (tile + 1) * TILE), (place * rows + row) * TILE),
    ),
  );
  const roughSteps = rough.length > 0 ? ROUGH.steps : 0;
  let rotation = Matrix.eye(rows);
  for (let step = 0; step < MOST_STEPS; step++) {
    weights.fill(0).set(rotation.to1DArray());
    sums.fill(0);
    kernel.call.fixedPoint(
      data.byteOffset,
      step < roughSteps ? rough.length : tiles,
      rows,
      weights.byteOffset,
      scores.byteOffset,
      sums.byteOffset,
    );
    const next = orthonormalised(Matrix.from1DArray(rows, rows, [...sums.subarray(0, rows * rows)]));
    const agreement = next.mmul(rotation.transpose()).diag().map(Math.abs);
    rotation = next;
    if (step >= roughSteps && 1 - Math.min(...agreement) < TOLERANCE) break;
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
