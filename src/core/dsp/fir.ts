import { vectors } from '../kernels/vectors.ts';

/** Output i is the sum over k of taps[k] × signal[i + k − `centre`], with zeros beyond the signal's ends. */
export function applyTaps(signal: Float32Array, taps: ArrayLike<number>, centre: number): Float32Array {
  const padded = Math.ceil(taps.length / 8) * 8;
  const kernel = vectors();
  const { bank, input, output } = kernel.scratch({
    bank: [Float32Array, padded],
    input: [Float32Array, signal.length + padded],
    output: [Float32Array, signal.length],
  });
  bank.fill(0).set(taps);
  input.fill(0, 0, centre).fill(0, centre + signal.length);
  input.set(signal, centre);
  kernel.call.polyphase(input.byteOffset, output.byteOffset, signal.length, bank.byteOffset, padded, 1, 0, 1);
  return output.slice();
}
