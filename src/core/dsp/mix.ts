import { lazyKernel } from '../kernels/kernel.ts';

interface Mix {
  addScaled(target: number, source: number, weight: number, count: number): void;
}

const mixKernel = lazyKernel<Mix>('mix');

/** A weighted sum of signals, by their index. */
export type Mixture = readonly (readonly [signal: number, weight: number])[];

/** Samples of every signal that are mixed at a time; they stay in the cache. */
const CHUNK = 1024;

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
