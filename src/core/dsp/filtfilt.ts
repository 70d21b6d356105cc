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
  const pad = Math.min(paddingOf(sections), length - 1);
  const total = length + 2 * pad;
  const kernel = biquad();
  const { coefficients, state, rows, frames } = kernel.scratch({
    coefficients: [Float64Array, 5 * even.length],
    state: [Float64Array, 2 * LANES * even.length],
    rows: [Float32Array, LANES * CHUNK],
    frames: [Float32Array, LANES * total],
  });
  coefficients.set(even.flat());
  const frameAt = (index: number): number => frames.byteOffset + index * FRAME_BYTES;
  const run = (first: number, step: 1 | -1): void => {
    settle(even, frames.subarray(first * LANES, (first + 1) * LANES), state);
    for (let done = 0; done < total; done += CHUNK) {
      const count = Math.min(CHUNK, total - done);
      const from = frameAt(first + step * done);
      kernel.call.cascade(
        coefficients.byteOffset,
        even.length / 2,
        state.byteOffset,
        from,
        step * FRAME_BYTES,
        count,
      );
    }
  };

  for (let first = 0; first < signals.length; first += LANES) {
    const group = signals.slice(first, first + LANES);
    rows.fill(0);
    for (let at = 0; at < length; at += CHUNK) {
      group.forEach((signal, lane) => rows.set(signal.subarray(at, at + CHUNK), lane * CHUNK));
      kernel.call.transpose(
        rows.byteOffset,
        CHUNK * 4,
        frameAt(pad + at),
        Math.min(CHUNK, length - at),
        true,
      );
    }
    reflectEnds(frames, pad, length);
    run(0, 1);
    run(total - 1, -1);
    for (let at = 0; at < length; at += CHUNK) {
      const count = Math.min(CHUNK, length - at);
      kernel.call.transpose(rows.byteOffset, CHUNK * 4, frameAt(pad + at), count, false);
      group.forEach((signal, lane) => signal.set(rows.subarray(lane * CHUNK, lane * CHUNK + count), at));
    }
  }
}

/** Three times the filter's length, as SciPy. */
function paddingOf(sections: Sections): number {
  const firstOrder = sections.filter(([, , b2, , a2]) => b2 === 0 && a2 === 0).length;
  return 3 * (2 * sections.length + 1 - firstOrder);
}

function reflectEnds(frames: Float32Array, pad: number, length: number): void {
  for (let lane = 0; lane < LANES; lane++) {
    const head = pad * LANES + lane;
    const tail = (pad + length - 1) * LANES + lane;
    for (let away = LANES; away <= pad * LANES; away += LANES) {
      frames[head - away] = 2 * frames[head] - frames[head + away];
      frames[tail + away] = 2 * frames[tail] - frames[tail - away];
    }
  }
}

/** Sets each section's state to what it would be had the input always stood at `levels`. */
function settle(sections: Sections, levels: Float32Array, state: Float64Array): void {
  for (let lane = 0; lane < LANES; lane++) {
    let input = levels[lane];
    sections.forEach(([b0, b1, b2, a1, a2], index) => {
      const output = (input * (b0 + b1 + b2)) / (1 + a1 + a2);
      state[2 * LANES * index + lane] = output - b0 * input;
      state[2 * LANES * index + LANES + lane] = b2 * input - a2 * output;
      input = output;
    });
  }
}
