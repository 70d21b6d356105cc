import { signalsKernel } from '../kernels/signals.ts';
import { newSamples } from '../release.ts';

/** Samples of the input that are taken at a time; they stay in the processor's cache. */
const CHUNK = 16_384;

/** Copies `signal` from its index `first` into all of `target`. Where it does not reach, its ends stand in. */
export function copyHeld(signal: Float32Array, first: number, target: Float32Array): void {
  const lead = Math.min(target.length, Math.max(0, -first));
  const body = signal.subarray(Math.max(0, first), Math.max(0, first + target.length));
  target.fill(signal[0], 0, lead);
  target.set(body, lead);
  target.fill(signal[signal.length - 1], lead + body.length);
}

/** Σ taps[k] · signal[first + j × step + k] for each of `count` outputs. Quicker than an FFT for few lags. */
export function slidingDots(
  signal: Float32Array,
  taps: Float32Array,
  first: number,
  step: number,
  count: number,
): Float32Array {
  const kernel = signalsKernel();
  const most = Math.min(count, 8 * Math.ceil(CHUNK / step / 8));
  const { weights, input, output } = kernel.scratch({
    weights: [Float32Array, taps.length + 3],
    input: [Float32Array, (most + 3) * step + taps.length + 3],
    output: [Float32Array, most],
  });
  weights.fill(0, taps.length).set(taps);
  const dots = newSamples(count);
  for (let done = 0; done < count; done += most) {
    const part = Math.min(most, count - done);
    copyHeld(signal, first + done * step, input);
    kernel.call.slidingDots(input.byteOffset, output.byteOffset, part, weights.byteOffset, taps.length, step);
    dots.set(part < most ? output.subarray(0, part) : output, done);
  }
  return dots;
}
