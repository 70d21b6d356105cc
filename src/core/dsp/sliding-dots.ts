import { lazyKernel } from '../kernels/kernel.ts';

interface SlidingDots {
  slidingDots(
    input: number,
    output: number,
    count: number,
    taps: number,
    tapCount: number,
    step: number,
  ): void;
}

const slidingDotsKernel = lazyKernel<SlidingDots>('sliding-dots');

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
  const kernel = slidingDotsKernel();
  const { weights, input, output } = kernel.scratch({
    weights: [Float32Array, taps.length + 3],
    input: [Float32Array, (count + 3) * step + taps.length + 3],
    output: [Float32Array, count],
  });
  weights.fill(0, taps.length).set(taps);
  copyHeld(signal, first, input);
  kernel.call.slidingDots(input.byteOffset, output.byteOffset, count, weights.byteOffset, taps.length, step);
  return output.slice();
}
