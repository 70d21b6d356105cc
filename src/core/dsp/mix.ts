import { loadRows } from '../kernels/kernel.ts';
import { signalsKernel } from '../kernels/signals.ts';
import { newSamples } from '../release.ts';

/** A weighted sum of signals, by their index. */
export type Mixture = readonly (readonly [signal: number, weight: number])[];

/** Samples of every signal that are mixed at a time; they stay in the cache. */
const CHUNK = 4096;
/** Products are summed in single precision over no more samples than this. */
const PRODUCT_CHUNK = 512;

/** One new signal for each mixture. With `minus`, that mixture is worked out once and taken from each. */
export function mix(
  signals: readonly Float32Array[],
  mixtures: readonly Mixture[],
  minus: Mixture = [],
): Float32Array[] {
  const length = signals[0]?.length ?? 0;
  const kernel = signalsKernel();
  // A cache line more, so that the rows do not all compete for one set of the cache.
  const pitch = Math.min(CHUNK, length) + 16;
  const termCount = mixtures.reduce((count, mixture) => count + mixture.length, minus.length);
  const { rows, zeros, common, total, weights } = kernel.scratch({
    rows: [Float32Array, signals.length * pitch],
    zeros: [Float32Array, pitch],
    common: [Float32Array, pitch],
    total: [Float32Array, pitch],
    weights: [Float32Array, 2 * termCount],
  });
  const addresses = new Int32Array(weights.buffer, weights.byteOffset, weights.length);
  let filled = 0;
  const termsOf = (mixture: Mixture, sign: number): number => {
    const first = weights.byteOffset + 4 * filled;
    for (const term of mixture) {
      addresses[filled++] = rows.byteOffset + 4 * pitch * term[0];
      weights[filled++] = sign * term[1];
    }
    return first;
  };
  const commonTerms = termsOf(minus, -1);
  const terms = mixtures.map((mixture) => termsOf(mixture, 1));
  zeros.fill(0);
  const outputs = mixtures.map(() => newSamples(length));
  for (let at = 0; at < length; at += CHUNK) {
    const count = Math.min(CHUNK, length - at);
    const sums = total.subarray(0, count);
    loadRows(rows, pitch, signals, at, count);
    kernel.call.weightedSum(common.byteOffset, zeros.byteOffset, commonTerms, minus.length, count);
    for (let index = 0; index < mixtures.length; index++) {
      kernel.call.weightedSum(
        total.byteOffset,
        common.byteOffset,
        terms[index],
        mixtures[index].length,
        count,
      );
      outputs[index].set(sums, at);
    }
  }
  return outputs;
}

/** The mean product of each pair of signals: their covariance, when they have no offset. */
export function meanProducts(signals: readonly Float32Array[]): number[][] {
  const length = signals[0]?.length ?? 0;
  const kernel = signalsKernel();
  const pitch = Math.min(PRODUCT_CHUNK, 8 * Math.ceil(length / 8));
  const { rows, sums } = kernel.scratch({
    rows: [Float32Array, signals.length * pitch],
    sums: [Float64Array, (signals.length * (signals.length + 1)) / 2],
  });
  sums.fill(0);
  for (let at = 0; at < length; at += pitch) {
    if (at + pitch > length) rows.fill(0);
    loadRows(rows, pitch, signals, at, Math.min(pitch, length - at));
    kernel.call.addProducts(rows.byteOffset, signals.length, 4 * pitch, sums.byteOffset);
  }
  const products = signals.map((): number[] => []);
  for (let i = 0, at = 0; i < signals.length; i++) {
    for (let j = 0; j <= i; j++) products[i][j] = products[j][i] = sums[at++] / length;
  }
  return products;
}

/** The sum of a signal's squares, which is NaN if any sample is, and the largest size among its other samples. */
export function powerOf(signal: Float32Array): { squares: number; peak: number } {
  const kernel = signalsKernel();
  // Two results and the kernel's room to work in come first.
  const lead = 8;
  const { row } = kernel.scratch({ row: [Float32Array, lead + CHUNK] });
  let squares = 0;
  let peakSquare = 0;
  for (let at = 0; at < signal.length; at += CHUNK) {
    const part = signal.subarray(at, at + CHUNK);
    const count = 8 * Math.ceil(part.length / 8);
    row.fill(0, lead + part.length, lead + count).set(part, lead);
    kernel.call.squares(row.byteOffset + 4 * lead, count, row.byteOffset);
    squares += row[0];
    peakSquare = Math.max(peakSquare, row[1]);
  }
  return { squares, peak: Math.sqrt(peakSquare) };
}

/** A signal's mean, which is NaN if any sample is, and the least and greatest of its other samples. */
export function meanAndLimits(signal: Float32Array): { mean: number; low: number; high: number } {
  const kernel = signalsKernel();
  const { row, lanes } = kernel.scratch({ row: [Float32Array, CHUNK], lanes: [Float32Array, 12] });
  const extent = { mean: 0, low: Infinity, high: -Infinity };
  for (let at = 0; at < signal.length; at += CHUNK) {
    const part = signal.subarray(at, at + CHUNK);
    // The last sample is repeated to fill a vector.
    const [last, extra] = [part[part.length - 1], -part.length & 3];
    row.fill(last, part.length, part.length + extra).set(part);
    kernel.call.extent(row.byteOffset, part.length + extra, lanes.byteOffset);
    extent.mean += (lanes[0] + lanes[1] + lanes[2] + lanes[3] - (extra && extra * last)) / signal.length;
    extent.low = Math.min(extent.low, lanes[4], lanes[5], lanes[6], lanes[7]);
    extent.high = Math.max(extent.high, lanes[8], lanes[9], lanes[10], lanes[11]);
  }
  return extent;
}
