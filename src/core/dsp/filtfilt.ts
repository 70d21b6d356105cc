import { lazyKernel } from '../kernels/kernel.ts';
import type { Sections } from './filter-design.ts';

interface Biquad {
  toFrames(rows: number, rowBytes: number, frames: number, count: number): void;
  toRows(rows: number, rowBytes: number, frames: number, count: number, gain: number): void;
  cascade(
    sections: number,
    sectionCount: number,
    state: number,
    first: number,
    stepBytes: number,
    count: number,
  ): void;
}

const biquad = lazyKernel<Biquad>('biquad');
const LANES = 4;
const FRAME_BYTES = 32;
/** Frames taken through all sections at a time; they stay in the processor's cache. */
const CHUNK = 4096;

/**
 * Filters signals of equal length forward and backward, in place, like SciPy's `sosfiltfilt`: the ends are
 * extended by odd reflection and each pass starts in its steady state. Four signals cost the same as one.
 */
export function filtfilt(sections: Sections, signals: readonly Float32Array[]): void {
  const length = signals[0]?.length ?? 0;
  if (length === 0 || sections.length === 0) return;
  const weights = weightsOf(sections);
  // The kernel takes every b0 for 1, so their product is applied after each pass.
  const gain = sections.reduce((product, [b0]) => product * b0, 1);
  const pad = Math.max(1, Math.min(paddingOf(sections), length - 1));
  const kernel = biquad();
  const { coefficients, state, frames, head, tail, rows } = kernel.scratch({
    coefficients: [Float64Array, weights.length],
    state: [Float64Array, 2 * LANES * sections.length],
    frames: [Float64Array, LANES * CHUNK],
    head: [Float64Array, LANES * pad],
    tail: [Float64Array, LANES * pad],
    rows: [Float32Array, LANES * CHUNK],
  });
  coefficients.set(weights);

  const run = (over: Float64Array, count: number, step: 1 | -1): void =>
    kernel.call.cascade(
      coefficients.byteOffset,
      sections.length,
      state.byteOffset,
      over.byteOffset + (step === 1 ? 0 : (count - 1) * FRAME_BYTES),
      step * FRAME_BYTES,
      count,
    );
  const pass = (group: readonly Float32Array[], step: 1 | -1): void => {
    for (let done = 0; done < length; done += CHUNK) {
      const count = Math.min(CHUNK, length - done);
      const at = step === 1 ? done : length - done - count;
      group.forEach((signal, lane) => rows.set(signal.subarray(at, at + count), lane * CHUNK));
      kernel.call.toFrames(rows.byteOffset, CHUNK * 4, frames.byteOffset, count);
      run(frames, count, step);
      kernel.call.toRows(rows.byteOffset, CHUNK * 4, frames.byteOffset, count, gain);
      group.forEach((signal, lane) => signal.set(rows.subarray(lane * CHUNK, lane * CHUNK + count), at));
    }
  };

  for (let first = 0; first < signals.length; first += LANES) {
    const group = signals.slice(first, first + LANES);
    if (group.length < LANES) rows.fill(0, group.length * CHUNK);
    reflect(group, 0, -1, head);
    reflect(group, length - 1, 1, tail);

    settle(sections, head, state);
    run(head, pad, 1);
    pass(group, 1);
    run(tail, pad, 1);
    for (let i = 0; i < tail.length; i++) tail[i] *= gain;

    settle(sections, tail.subarray(-LANES), state);
    run(tail, pad, -1);
    pass(group, -1);
  }
}

/** Three times the filter's length, as SciPy. */
function paddingOf(sections: Sections): number {
  const firstOrder = sections.filter(([, , b2, , a2]) => b2 === 0 && a2 === 0).length;
  return 3 * (2 * sections.length + 1 - firstOrder);
}

/** Fills the frames before (`side` −1) or after (1) the signals with their odd reflection about sample `edge`. */
function reflect(signals: readonly Float32Array[], edge: number, side: 1 | -1, frames: Float64Array): void {
  const pad = frames.length / LANES;
  frames.fill(0);
  signals.forEach((signal, lane) => {
    for (let away = 1; away <= pad; away++) {
      const mirrored = signal[edge - side * away] ?? signal[edge];
      frames[(side === 1 ? away - 1 : pad - away) * LANES + lane] = 2 * signal[edge] - mirrored;
    }
  });
}

/** Sets each section's state to what it would be had the input always stood at `levels`. */
function settle(sections: Sections, levels: Float64Array, state: Float64Array): void {
  for (let lane = 0; lane < LANES; lane++) {
    let input = levels[lane];
    sections.forEach(([b0, b1, b2, a1, a2], index) => {
      const inner = input / (1 + a1 + a2);
      state[2 * LANES * index + lane] = inner;
      state[2 * LANES * index + LANES + lane] = inner;
      input = (inner * (b0 + b1 + b2)) / b0;
    });
  }
}

/** The coefficients as the kernel wants them. */
function weightsOf(sections: Sections): number[] {
  return sections
    .flatMap(([b0, b1, b2, a1, a2]) => [b1 / b0, b2 / b0, -a1, -a2])
    .flatMap((weight) => [weight, weight]);
}
