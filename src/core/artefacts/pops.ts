/** Electrode pops too small to count as swings: one stroke, with no stroke back and no field. */
import type { EegBlock } from '../eeg/eeg-block.ts';
import { FRAME_RATE_HZ, type Frames, type Stretch, type Track } from './frames.ts';
import type { Sites } from './sites.ts';

/** An amplifier's filters spread a step over about this long. */
const STROKE_SECONDS = 0.012;
const LEAST_UV = 40;
/** A step of that size leaves at least this, in µV², in the muscle band, which spares looking at other frames. */
const LEAST_FAST_POWER = 3 ** 2;
/** Against the steepest other stroke in the two frames on each side. A spike's two flanks are within a factor of two. */
const LEAST_STEEPER = 2.5;
const REACH_FRAMES = 2;
const MOST_FOLLOWED = 0.25;
/** The high-pass filter spreads a pop to both sides. */
const MARKED_FRAMES = FRAME_RATE_HZ / 4;

export function findPops({ signals, layout }: EegBlock, frames: Frames, sites: Sites): Stretch[] {
  const lag = Math.max(2, Math.round(STROKE_SECONDS * layout.rateHz));
  return signals.flatMap((_, channel) => {
    const neighbours = sites.neighbours(channel).map((other) => frames.fast[other]);
    if (neighbours.length === 0) return [];
    const fast = frames.fast[channel];
    const isUnshared = (frame: number): boolean =>
      neighbours.every(
        (other) => other[frame] - other[frame - REACH_FRAMES] < MOST_FOLLOWED ** 2 * fast[frame],
      );
    return loneFrames(fast)
      .filter((frame) => isUnshared(frame) && holdsStep(signals[channel], frames.edges, frame, lag))
      .map((frame) => ({ start: frame - MARKED_FRAMES, end: frame + 1 + MARKED_FRAMES, channel }));
  });
}

/** Frames with far more fast power than those around them. */
function loneFrames(fast: Track): number[] {
  const lone: number[] = [];
  for (let frame = REACH_FRAMES; frame < fast.length - REACH_FRAMES - 2; frame++) {
    if (fast[frame] < LEAST_FAST_POWER) continue;
    const around = Math.max(fast[frame - REACH_FRAMES], fast[frame + REACH_FRAMES]);
    if (fast[frame] > LEAST_STEEPER * around) lone.push(frame);
  }
  return lone;
}

function holdsStep(signal: Float32Array, edges: Int32Array, frame: number, lag: number): boolean {
  const { at, uv } = steepest(signal, edges[frame] - lag, edges[frame + 1], lag);
  return (
    uv > LEAST_UV &&
    uv > LEAST_STEEPER * steepest(signal, edges[frame - REACH_FRAMES], at - 2 * lag, lag).uv &&
    uv > LEAST_STEEPER * steepest(signal, at + 2 * lag, edges[frame + REACH_FRAMES + 1], lag).uv
  );
}

/** The largest change over `lag` samples that begins in [from, to). */
function steepest(signal: Float32Array, from: number, to: number, lag: number): { at: number; uv: number } {
  let at = from;
  let uv = 0;
  for (let i = from; i < to; i++) {
    const change = Math.abs(signal[i + lag] - signal[i]);
    if (change <= uv) continue;
    at = i;
    uv = change;
  }
  return { at, uv };
}
