/** A block in sixteenths of a second, which is all that the artefact rules look at. */
import type { EegBlock } from '../eeg/eeg-block.ts';

export const FRAME_RATE_HZ = 16;

/** One value for each frame. */
export type Track = Float32Array;

/** Each is by channel. */
export interface Frames {
  count: number;
  /** The mean, in µV: the signal below about 7 Hz. */
  slow: Track[];
  /** The variance about that mean, in µV²: the power above about 7 Hz. */
  quick: Track[];
  /** The power in the muscle band, in µV². */
  fast: Track[];
  /** 1 where the recorded signal stands still. */
  still: Uint8Array[];
}

/** A live electrode's noise alone spans more than this. Resampling leaves a ripple in proportion to the level. */
const STILL = { uv: 0.05, ofLevel: 1e-6 };

export function framesOf(eeg: EegBlock): Frames {
  const step = eeg.layout.rateHz / FRAME_RATE_HZ;
  const { length } = eeg.signals[0];
  const count = step < 2 ? 0 : Math.round(length / step);
  const edges = Int32Array.from({ length: count + 1 }, (_, frame) =>
    Math.min(length, Math.round(frame * step)),
  );
  const measured = eeg.signals.map((signal, row) => measure(signal, eeg.fast[row], edges));
  return {
    count,
    slow: measured.map(({ slow }) => slow),
    quick: measured.map(({ quick }) => quick),
    fast: measured.map(({ fast }) => fast),
    still: eeg.recorded.map((signal) => stillFrames(signal, edges)),
  };
}

function measure(
  signal: Float32Array,
  inMuscleBand: Float32Array,
  edges: Int32Array,
): Record<'slow' | 'quick' | 'fast', Track> {
  const count = edges.length - 1;
  const [slow, quick, fast] = [0, 1, 2].map(() => new Float32Array(count));
  for (let frame = 0; frame < count; frame++) {
    const end = edges[frame + 1];
    const share = 1 / (end - edges[frame]);
    let total = 0;
    let squares = 0;
    let fastSquares = 0;
    for (let i = edges[frame]; i < end; i++) {
      const value = signal[i];
      const fastValue = inMuscleBand[i];
      total += value;
      squares += value * value;
      fastSquares += fastValue * fastValue;
    }
    slow[frame] = total * share;
    quick[frame] = (squares - total * total * share) * share;
    fast[frame] = fastSquares * share;
  }
  return { slow, quick, fast };
}

function stillFrames(signal: Float32Array, edges: Int32Array): Uint8Array {
  const still = new Uint8Array(edges.length - 1);
  for (let frame = 0; frame < still.length; frame++) {
    const end = edges[frame + 1];
    let i = edges[frame];
    const level = signal[i];
    const tolerance = STILL.uv + STILL.ofLevel * Math.abs(level);
    while (i < end && Math.abs(signal[i] - level) <= tolerance) i++;
    if (i === end) still[frame] = 1;
  }
  return still;
}
