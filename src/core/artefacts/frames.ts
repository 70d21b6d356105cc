/** A block in sixteenths of a second, which is all that the artefact rules look at. */
import type { SampleRange } from '../dsp/runs.ts';
import type { EegBlock } from '../eeg/eeg-block.ts';
import { signalsKernel } from '../kernels/signals.ts';
import { copyOfSamples } from '../release.ts';
import { median } from '../stats/descriptive.ts';
import { selectQuantile } from '../stats/select.ts';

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
  /** The samples from which that comes. */
  inMuscleBand: Float32Array[];
  /** Where the recorded signal stands still for long enough to be flat. */
  still: SampleRange[][];
  /** The power that the median channel usually has, in µV². */
  usualPower: number;
  /** The first sample of each frame, and the end of the last. */
  edges: Int32Array;
}

/** Frames of one channel. */
export interface Stretch extends SampleRange {
  channel: number;
}

/** A live electrode moves by more than this. Resampling leaves a ripple in proportion to the level. */
const STILL = { mostUv: 0.25, ofUsual: 0.02, ofLevel: 1e-6 };
/** Standing still for this long is a dropout or a saturated amplifier, never EEG. */
const FEWEST_STILL_FRAMES = FRAME_RATE_HZ / 2;
/** A prime, so that no rhythm is always met in one phase. */
const SAMPLING_STEP = 7;

export function framesOf(eeg: EegBlock): Frames {
  const step = eeg.layout.rateHz / FRAME_RATE_HZ;
  const { length } = eeg.signals[0];
  const count = step < 2 ? 0 : Math.round(length / step);
  const edges = new Int32Array(count + 1).map((_, frame) => Math.min(length, Math.round(frame * step)));
  const inMuscleBand = eeg.inMuscleBand();
  const measured = eeg.signals.map((signal, row) => measure(signal, inMuscleBand[row], edges));
  const usualPower = median(
    measured.map(({ slow, quick }) => usualOf(count, (frame) => slow[frame] ** 2 + quick[frame])),
  );
  const stillUv = Math.min(STILL.mostUv, STILL.ofUsual * Math.sqrt(usualPower));
  return {
    count,
    edges,
    usualPower,
    inMuscleBand,
    slow: measured.map(({ slow }) => slow),
    quick: measured.map(({ quick }) => quick),
    fast: measured.map(({ fast }) => fast),
    still: eeg.recorded.map((signal) => stillRuns(signal, edges, stillUv)),
  };
}

/** The median over a sample of the frames. */
export function usualOf(count: number, valueAt: (frame: number) => number): number {
  const sample = new Float32Array(Math.ceil(count / SAMPLING_STEP));
  for (let i = 0; i < sample.length; i++) sample[i] = valueAt(i * SAMPLING_STEP);
  return sample.length > 0 ? selectQuantile(sample, 0.5) : 0;
}

/** The frames that two runs share; negative when they lie apart. */
export function overlap(a: SampleRange, b: SampleRange): number {
  return Math.min(a.end, b.end) - Math.max(a.start, b.start);
}

/** Runs in order, with those at most `gap` frames apart made one. */
export function joined(runs: readonly SampleRange[], gap: number): SampleRange[] {
  const whole: SampleRange[] = [];
  for (const { start, end } of runs) {
    const last = whole.at(-1);
    if (last && start - last.end <= gap) last.end = Math.max(last.end, end);
    else whole.push({ start, end });
  }
  return whole;
}

/** Sums over the samples of some frames, each signal less its mean: of a², of b² and of a·b. */
export function products(
  a: Float32Array,
  b: Float32Array,
  { edges, count }: Frames,
  { start, end }: SampleRange,
): { aa: number; bb: number; ab: number } {
  const from = edges[Math.max(0, start)];
  const to = edges[Math.min(count, end)];
  let sumA = 0;
  let sumB = 0;
  let aa = 0;
  let bb = 0;
  let ab = 0;
  for (let i = from; i < to; i++) {
    sumA += a[i];
    sumB += b[i];
    aa += a[i] * a[i];
    bb += b[i] * b[i];
    ab += a[i] * b[i];
  }
  const share = 1 / (to - from);
  return { aa: aa - sumA * sumA * share, bb: bb - sumB * sumB * share, ab: ab - sumA * sumB * share };
}

function measure(
  signal: Float32Array,
  inMuscleBand: Float32Array,
  edges: Int32Array,
): Record<'slow' | 'quick' | 'fast', Track> {
  const count = edges.length - 1;
  const kernel = signalsKernel();
  const held = kernel.scratch({
    signal: [Float32Array, signal.length],
    inMuscleBand: [Float32Array, signal.length],
    edges: [Int32Array, edges.length],
    slow: [Float32Array, count],
    quick: [Float32Array, count],
    fast: [Float32Array, count],
  });
  held.signal.set(signal);
  held.inMuscleBand.set(inMuscleBand);
  held.edges.set(edges);
  const { slow, quick, fast } = held;
  kernel.call.moments(
    held.signal.byteOffset,
    held.inMuscleBand.byteOffset,
    held.edges.byteOffset,
    count,
    slow.byteOffset,
    quick.byteOffset,
    fast.byteOffset,
  );
  return { slow: copyOfSamples(slow), quick: copyOfSamples(quick), fast: copyOfSamples(fast) };
}

/** No run can lie between two of the frames that are tried. */
function stillRuns(signal: Float32Array, edges: Int32Array, stillUv: number): SampleRange[] {
  const count = edges.length - 1;
  const isStill = (frame: number): boolean => {
    const level = signal[edges[frame]];
    const tolerance = stillUv + STILL.ofLevel * Math.abs(level);
    let i = edges[frame + 1] - 1;
    while (i > edges[frame] && Math.abs(signal[i] - level) <= tolerance) i--;
    return i <= edges[frame];
  };
  const runs: SampleRange[] = [];
  for (let frame = 0; frame < count; frame += FEWEST_STILL_FRAMES) {
    if (!isStill(frame)) continue;
    let start = frame;
    while (start > 0 && isStill(start - 1)) start--;
    while (frame < count && isStill(frame)) frame++;
    if (frame - start >= FEWEST_STILL_FRAMES) runs.push({ start, end: frame });
  }
  return runs;
}
