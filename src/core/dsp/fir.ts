import { lazyKernel } from '../kernels/kernel.ts';
import { copyOfSamples } from '../release.ts';

interface Fir {
  slide(input: number, output: number, count: number, taps: number, tapCount: number): void;
}

const fir = lazyKernel<Fir>('fir');

/**
 * Output i is the sum over k of taps[k] × signal[i + k − `centre`], with zeros beyond the signal's ends. For
 * up to about a hundred taps this is quicker than `correlate`.
 */
export function applyTaps(signal: Float32Array, taps: ArrayLike<number>, centre: number): Float32Array {
  const kernel = fir();
  // One array and not three, since laying them out takes longer than filtering a short signal.
  const [inputAt, outputAt] = [taps.length, 2 * taps.length + signal.length];
  const { rows } = kernel.scratch({ rows: [Float32Array, outputAt + signal.length] });
  rows.set(taps);
  rows.fill(0, inputAt, inputAt + centre).fill(0, inputAt + centre + signal.length, outputAt);
  rows.set(signal, inputAt + centre);
  const place = (index: number): number => rows.byteOffset + 4 * index;
  kernel.call.slide(place(inputAt), place(outputAt), signal.length, place(0), taps.length);
  return copyOfSamples(rows.subarray(outputAt));
}
