import { lazyKernel } from '../kernels/kernel.ts';

interface Mix {
  addScaled(target: number, source: number, weight: number, count: number): void;
  squares(samples: number, count: number, to: number): void;
  extent(samples: number, count: number, to: number): void;
}

const mixKernel = lazyKernel<Mix>('mix');

/** A weighted sum of signals, by their index. */
export type Mixture = readonly (readonly [signal: number, weight: number])[];

/** Samples of every signal that are mixed at a time; they stay in the cache. */
const CHUNK = 4096;

/** One new signal for each mixture. With `minus`, that mixture is worked out once and taken from each. */
export function mix(
  signals: readonly Float32Array[],
  mixtures: readonly Mixture[],
  minus?: Mixture,
): Float32Array[] {
  const length = signals[0]?.length ?? 0;
  const kernel = mixKernel();
  const pitch = Math.min(CHUNK, length);
  const { rows, common, total } = kernel.scratch({
    rows: [Float32Array, signals.length * pitch],
    common: [Float32Array, pitch],
    total: [Float32Array, pitch],
  });
  const add = (target: Float32Array, mixture: Mixture, sign: number, count: number): void => {
    const [to, from] = [target.byteOffset, rows.byteOffset];
    for (const term of mixture) kernel.call.addScaled(to, from + term[0] * pitch * 4, sign * term[1], count);
  };
  const outputs = mixtures.map(() => new Float32Array(length));
  for (let at = 0; at < length; at += CHUNK) {
    const count = Math.min(CHUNK, length - at);
    signals.forEach((signal, index) => rows.set(signal.subarray(at, at + count), index * pitch));
    add(common.fill(0), minus ?? [], -1, count);
    mixtures.forEach((mixture, index) => {
      total.set(common);
      add(total, mixture, 1, count);
      outputs[index].set(total.subarray(0, count), at);
    });
  }
  return outputs;
}

/** The sum of a signal's squares, which is NaN if any sample is, and the largest size among its other samples. */
export function powerOf(signal: Float32Array): { squares: number; peak: number } {
  const kernel = mixKernel();
  // Two results and the kernel's room to work in come first.
  const lead = 8;
  const { row } = kernel.scratch({ row: [Float32Array, lead + CHUNK] });
  let squares = 0;
  let peakSquare = 0;
  for (let at = 0; at < signal.length; at += CHUNK) {
    const part = signal.subarray(at, at + CHUNK);
    row.fill(0, lead + part.length).set(part, lead);
    kernel.call.squares(row.byteOffset + 4 * lead, CHUNK, row.byteOffset);
    squares += row[0];
    peakSquare = Math.max(peakSquare, row[1]);
  }
  return { squares, peak: Math.sqrt(peakSquare) };
}

/** A signal's mean, which is NaN if any sample is, and the least and greatest of its other samples. */
export function meanAndLimits(signal: Float32Array): { mean: number; low: number; high: number } {
  const kernel = mixKernel();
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
