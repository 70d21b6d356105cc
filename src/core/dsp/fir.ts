import { signalsKernel } from '../kernels/signals.ts';
import { copyOfSamples } from '../release.ts';

/**
 * Output i is the sum over k of taps[k] × signal[i + k − `centre`], with zeros beyond the signal's ends. For
 * up to about a hundred taps this is quicker than `correlate`.
 */
export function applyTaps(signal: Float32Array, taps: ArrayLike<number>, centre: number): Float32Array {
  return applyTapsToEach([signal], taps, centre)[0];
}

/** The same for signals of one length, which for short ones is far quicker than one at a time. */
export function applyTapsToEach(
  signals: readonly Float32Array[],
  taps: ArrayLike<number>,
  centre: number,
): Float32Array[] {
  const kernel = signalsKernel();
  const { length } = signals[0];
  // One array and not three, since laying them out takes longer than filtering a short signal.
  const [inputAt, outputAt] = [taps.length, 2 * taps.length + length];
  const { rows } = kernel.scratch({ rows: [Float32Array, outputAt + length] });
  rows.set(taps);
  rows.fill(0, inputAt, inputAt + centre).fill(0, inputAt + centre + length, outputAt);
  const output = rows.subarray(outputAt);
  return signals.map((signal) => {
    rows.set(signal, inputAt + centre);
    kernel.call.slide(rows.byteOffset + 4 * inputAt, output.byteOffset, length, rows.byteOffset, taps.length);
    return copyOfSamples(output);
  });
}
