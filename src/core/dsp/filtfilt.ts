import { lazyKernel } from '../kernels/kernel.ts';
import type { Section, Sections } from './filter-design.ts';

interface Biquad {
  transpose(rows: number, rowBytes: number, frames: number, count: number, toFrames: boolean): void;
  cascade(
    sections: number,
    pairs: number,
    state: number,
    first: number,
    stepBytes: number,
    count: number,
  ): void;
}

const biquad = lazyKernel<Biquad>('biquad');
const LANES = 4;
const FRAME_BYTES = 16;
/** Frames taken through all sections at a time; they stay in the first-level cache. */
const CHUNK = 1024;
const PASS_THROUGH: Section = [1, 0, 0, 0, 0];

/**
 * Filters signals of equal length forward and backward, in place, like SciPy's `sosfiltfilt`: the ends are
 * extended by odd reflection and each pass starts in its steady state. Four signals cost the same as one.
 */
export function filtfilt(sections: Sections, signals: readonly Float32Array[]): void {
  const length = signals[0]?.length ?? 0;
  if (length === 0 || sections.length === 0) return;
  const even = sections.length % 2 === 0 ? sections : [...sections, PASS_THROUGH];
  const weights = weightsOf(even);
  const pad = Math.min(paddingOf(sections), length - 1);
  const total = length + 2 * pad;
  const kernel = biquad();
  const { coefficients, state, rows, frames } = kernel.scratch({
    coefficients: [Float64Array, weights.length],
    state: [Float64Array, 2 * LANES * even.length],
    rows: [Float32Array, LANES * CHUNK],
    frames: [Float32Array, LANES * total],
  });
  coefficients.set(weights);
  const frameAt = (index: number): number => frames.byteOffset + index * FRAME_BYTES;
  const run = (first: number, count: number, step: 1 | -1): void =>
    kernel.call.cascade(
      coefficients.byteOffset,
      even.length / 2,
      state.byteOffset,
      frameAt(first),
      step * FRAME_BYTES,
      count,
    );
  const startAt = (frame: number): void => settle(even, frames.subarray(frame * LANES), state);

  // Each chunk is filtered as it is copied in or out, while it is still in the cache.
  for (let first = 0; first < signals.length; first += LANES) {
    const group = signals.slice(first, first + LANES);
    rows.fill(0);
    reflect(group, 0, -1, frames.subarray(0, pad * LANES));
    for (let at = 0; at < length; at += CHUNK) {
      const count = Math.min(CHUNK, length - at);
      group.forEach((signal, lane) => rows.set(signal.subarray(at, at + count), lane * CHUNK));
      kernel.call.transpose(rows.byteOffset, CHUNK * 4, frameAt(pad + at), count, true);
      if (at === 0) startAt(0);
      run(at === 0 ? 0 : pad + at, at === 0 ? pad + count : count, 1);
    }
    reflect(group, length - 1, 1, frames.subarray((pad + length) * LANES));
    run(pad + length, pad, 1);

    startAt(total - 1);
    run(total - 1, pad, -1);
    for (let end = length; end > 0; end -= CHUNK) {
      const count = Math.min(CHUNK, end);
      run(pad + end - 1, count, -1);
      kernel.call.transpose(rows.byteOffset, CHUNK * 4, frameAt(pad + end - count), count, false);
      group.forEach((signal, lane) =>
        signal.set(rows.subarray(lane * CHUNK, lane * CHUNK + count), end - count),
      );
    }
  }
}

/** Three times the filter's length, as SciPy. */
function paddingOf(sections: Sections): number {
  const firstOrder = sections.filter(([, , b2, , a2]) => b2 === 0 && a2 === 0).length;
  return 3 * (2 * sections.length + 1 - firstOrder);
}

/** Fills the frames before (`side` −1) or after (1) the signals with their odd reflection about sample `edge`. */
function reflect(signals: readonly Float32Array[], edge: number, side: 1 | -1, frames: Float32Array): void {
  const pad = frames.length / LANES;
  frames.fill(0);
  signals.forEach((signal, lane) => {
    for (let away = 1; away <= pad; away++) {
      frames[(side === 1 ? away - 1 : pad - away) * LANES + lane] =
        2 * signal[edge] - signal[edge - side * away];
    }
  });
}

/** Sets each section's state to what it would be had the input always stood at `levels`. */
function settle(sections: Sections, levels: Float32Array, state: Float64Array): void {
  for (let lane = 0; lane < LANES; lane++) {
    let input = levels[lane];
    let gain = 1;
    sections.forEach(([b0, b1, b2, a1, a2], index) => {
      const inner = input / (1 + a1 + a2);
      // The kernel applies a pair's gain after its second section.
      state[2 * LANES * index + lane] = inner / gain;
      state[2 * LANES * index + LANES + lane] = inner / gain;
      gain = index % 2 === 0 ? b0 : 1;
      input = inner * (b0 + b1 + b2);
    });
  }
}

/** The coefficients as the kernel wants them. */
function weightsOf(even: Sections): number[] {
  return even
    .flatMap(([b0, b1, b2, a1, a2], index) => [
      -a1,
      -a2,
      b1 / b0,
      b2 / b0,
      ...(index % 2 === 1 ? [b0 * even[index - 1][0]] : []),
    ])
    .flatMap((weight) => [weight, weight]);
}
