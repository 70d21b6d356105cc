import { lazyKernel } from '../kernels/kernel.ts';

interface Mix {
  addScaled(target: number, source: number, weight: number, count: number): void;
  squares(samples: number, count: number, to: number): void;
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
  const { rows, common, total } = kernel.scratch({
    rows: [Float32Array, signals.length * CHUNK],
    common: [Float32Array, CHUNK],
    total: [Float32Array, CHUNK],
  });
  const add = (target: Float32Array, mixture: Mixture, sign: number, count: number): void => {
    for (const [signal, weight] of mixture) {
      kernel.call.addScaled(target.byteOffset, rows.byteOffset + signal * CHUNK * 4, sign * weight, count);
    }
  };
  const outputs = mixtures.map(() => new Float32Array(length));
  for (let at = 0; at < length; at += CHUNK) {
    const count = Math.min(CHUNK, length - at);
    signals.forEach((signal, index) => rows.set(signal.subarray(at, at + count), index * CHUNK));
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
