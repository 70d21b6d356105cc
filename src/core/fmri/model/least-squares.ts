/** Generalised least squares for many voxels at once: whiten, then project on an orthonormal basis. */
import { images } from '../../kernels/images.ts';
import { dot } from '../../stats/descriptive.ts';

/** A banded Cholesky factor L of the noise's correlation. Row n holds L[n][n], L[n][n − 1], … */
export interface Whitener {
  band: number;
  factor: Float32Array;
}

/** Some voxels of a run: `signal` has a row of `width` for each scan, and `columns` says which to take. */
export interface VoxelSeries {
  signal: Float32Array;
  width: number;
  columns: Int32Array;
}

export interface Projection {
  /** A row for each basis vector, a column for each voxel. */
  scores: Float32Array;
  residualSquares: Float32Array;
  /** The residual images of the scans that were asked for. */
  residuals: Float32Array[];
}

/** A column with less than this share of its length outside the earlier ones adds nothing to them. */
const DEPENDENT_SHARE = 1e-5;
/** Fits the processor's cache, and is no power of two, whose rows would compete for the same lines. */
const BLOCK_VOXELS = 248;

/** What is left of a column outside an orthonormal basis. */
export function partOutside(basis: readonly Float64Array[], column: Float64Array): Float64Array {
  const left = column.slice();
  for (const unit of basis) {
    const share = dot(unit, left);
    for (let row = 0; row < left.length; row++) left[row] -= share * unit[row];
  }
  return left;
}

/** The same at unit length; null if nothing is left. */
export function newDirection(basis: readonly Float64Array[], column: Float64Array): Float64Array | null {
  const left = partOutside(basis, column);
  const length = Math.sqrt(dot(left, left));
  return length > DEPENDENT_SHARE * Math.sqrt(dot(column, column))
    ? left.map((value) => value / length)
    : null;
}

/** One vector for each column, in order; a column that adds nothing gets zeros. */
export function orthonormalBasis(columns: readonly Float64Array[]): Float64Array[] {
  const basis: Float64Array[] = [];
  for (const column of columns) basis.push(newDirection(basis, column) ?? new Float64Array(column.length));
  return basis;
}

/** Null when these correlations, by lag, are not positive definite. */
export function whitenerOf(correlations: readonly number[], scans: number): Whitener | null {
  const band = correlations.length;
  const factor = new Float32Array(scans * band);
  for (let row = 0; row < scans; row++) {
    for (let lag = Math.min(row, band - 1); lag >= 0; lag--) {
      const other = (row - lag) * band;
      let left = correlations[lag];
      for (let far = lag + 1; far < band; far++) left -= factor[row * band + far] * factor[other + far - lag];
      if (lag === 0 && !(left > 0)) return null;
      factor[row * band + lag] = lag === 0 ? Math.sqrt(left) : left / factor[other];
    }
  }
  return { band, factor };
}

export function whiten({ band, factor }: Whitener, column: Float64Array): Float64Array {
  const white = column.slice();
  for (let row = 0; row < white.length; row++) {
    for (let lag = Math.min(row, band - 1); lag > 0; lag--)
      white[row] -= factor[row * band + lag] * white[row - lag];
    white[row] /= factor[row * band];
  }
  return white;
}

/** The weights that do to a series as recorded what `weights` do to the whitened series. */
export function beforeWhitening({ band, factor }: Whitener, weights: Float64Array): Float64Array {
  const raw = weights.slice();
  for (let row = raw.length - 1; row >= 0; row--) {
    raw[row] /= factor[row * band];
    for (let lag = Math.min(row, band - 1); lag > 0; lag--)
      raw[row - lag] -= factor[row * band + lag] * raw[row];
  }
  return raw;
}

/** Whitens each voxel's series and splits it into its scores on `basis` and a residual. */
export function project(
  series: VoxelSeries,
  whitener: Whitener | null,
  basis: readonly Float64Array[],
  residualScans: readonly number[] = [],
): Projection {
  const kernel = images();
  const { call } = kernel;
  const [rank, scans, count] = [basis.length, basis[0].length, series.columns.length];
  const memory = kernel.scratch({
    block: [Float32Array, scans * BLOCK_VOXELS],
    factor: [Float32Array, whitener?.factor.length ?? 0],
    basis: [Float32Array, rank * scans],
    basisAtScans: [Float32Array, residualScans.length * rank],
    scores: [Float32Array, rank * BLOCK_VOXELS],
    fitted: [Float32Array, residualScans.length * BLOCK_VOXELS],
    total: [Float32Array, BLOCK_VOXELS],
    explained: [Float32Array, BLOCK_VOXELS],
  });
  const { block, scores, fitted, total, explained } = memory;
  basis.forEach((unit, index) => memory.basis.set(unit, index * scans));
  memory.basisAtScans.set(residualScans.flatMap((scan) => basis.map((unit) => unit[scan])));
  if (whitener) memory.factor.set(whitener.factor);
  const result = {
    scores: new Float32Array(rank * count),
    residualSquares: new Float32Array(count),
    residuals: residualScans.map(() => new Float32Array(count)),
  };
  for (let first = 0; first < count; first += BLOCK_VOXELS) {
    const size = gather(series, first, block);
    if (whitener)
      call.solveBanded(memory.factor.byteOffset, whitener.band, block.byteOffset, scans, BLOCK_VOXELS);
    call.multiply(memory.basis.byteOffset, block.byteOffset, scores.byteOffset, rank, scans, BLOCK_VOXELS);
    call.multiply(
      memory.basisAtScans.byteOffset,
      scores.byteOffset,
      fitted.byteOffset,
      residualScans.length,
      rank,
      BLOCK_VOXELS,
    );
    call.columnSquares(block.byteOffset, scans, BLOCK_VOXELS, total.byteOffset);
    call.columnSquares(scores.byteOffset, rank, BLOCK_VOXELS, explained.byteOffset);
    for (let i = 0; i < size; i++) {
      // Rounding can leave a perfectly fitted voxel with no residual, or less than none.
      result.residualSquares[first + i] = Math.max(total[i] - explained[i], 1e-6 * total[i]);
    }
    for (let row = 0; row < rank; row++) {
      result.scores.set(scores.subarray(row * BLOCK_VOXELS, row * BLOCK_VOXELS + size), row * count + first);
    }
    residualScans.forEach((scan, row) => {
      const image = result.residuals[row];
      for (let i = 0; i < size; i++)
        image[first + i] = block[scan * BLOCK_VOXELS + i] - fitted[row * BLOCK_VOXELS + i];
    });
  }
  return result;
}

/** Copies the next block of voxels and returns how many there were. */
function gather({ signal, width, columns }: VoxelSeries, first: number, block: Float32Array): number {
  const size = Math.min(BLOCK_VOXELS, columns.length - first);
  if (size < BLOCK_VOXELS) block.fill(0);
  for (let to = 0, from = 0; to < block.length; to += BLOCK_VOXELS, from += width) {
    for (let i = 0; i < size; i++) block[to + i] = signal[from + columns[first + i]];
  }
  return size;
}
