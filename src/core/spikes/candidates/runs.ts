/** Spike-and-wave that repeats. Its spikes fill the background, so each is judged against the pauses between them. */
import { rmsOf } from './levels.ts';

/** From one spike to the next: 1.4 to 5 Hz. */
export const CYCLE_SECONDS = [0.2, 0.7];
/** The next spike is at least this large against the wave in question. */
const REPEAT_SHARE = 0.5;
/** Cycles that a run must have, and the most that are measured on each side of a wave. */
const CYCLES = 3;
/** The longest of them against the shortest. */
const MOST_UNEVEN = 1.4;
const SHORTEST_PAUSE_SECONDS = 0.04;
/** The mean correlation of one complex with the next. */
const LEAST_LIKENESS = 0.65;

/** One channel as the search reads it. */
interface RunChannel {
  signal: Float32Array;
  pointed: Float32Array;
  rateHz: number;
  /** Samples of `pointed` that one wave takes up, before its peak and after. */
  before: number;
  after: number;
}

/** The top of the next such wave in the direction of `step`; −1 if none comes within a cycle. */
function nextSpike(
  { pointed, rateHz }: Pick<RunChannel, 'pointed' | 'rateHz'>,
  from: number,
  least: number,
  step: number,
): number {
  const sign = Math.sign(pointed[from]);
  const farthest = Math.min(CYCLE_SECONDS[1] * rateHz, step > 0 ? pointed.length - 2 - from : from - 1) | 0;
  const nearest = Math.round(CYCLE_SECONDS[0] * rateHz) | 0;
  for (let left = farthest - nearest, at = from + step * nearest; left >= 0; left--, at += step) {
    if (sign * pointed[at] >= least && sign * pointed[at] > sign * pointed[at + step]) return at;
  }
  return -1;
}

/** The evenly spaced spikes around one, itself included, in time order. */
function spikesAround(channel: RunChannel, at: number): number[] {
  const least = REPEAT_SHARE * Math.abs(channel.pointed[at]);
  const spikes = [at];
  let shortest = Infinity;
  let longest = 0;
  for (let step = -1; step <= 1; step += 2) {
    for (let from = at, taken = 0; taken < CYCLES; taken++) {
      const next = nextSpike(channel, from, least, step);
      const cycle = Math.abs(next - from);
      if (next < 0 || cycle - channel.before - channel.after < SHORTEST_PAUSE_SECONDS * channel.rateHz) break;
      if (Math.max(longest, cycle) > MOST_UNEVEN * Math.min(shortest, cycle)) break;
      shortest = Math.min(shortest, cycle);
      longest = Math.max(longest, cycle);
      if (step < 0) spikes.unshift(next);
      else spikes.push(next);
      from = next;
    }
  }
  return spikes;
}

/** Pearson's r of two stretches of one signal, in one pass and without copies. */
function correlationAt(signal: Float32Array, first: number, second: number, length: number): number {
  let a = 0;
  let b = 0;
  let aa = 0;
  let bb = 0;
  let ab = 0;
  for (let at = 0; at < length; at++) {
    const x = signal[first + at];
    const y = signal[second + at];
    a += x;
    b += y;
    aa += x * x;
    bb += y * y;
    ab += x * y;
  }
  return (length * ab - a * b) / Math.sqrt((length * aa - a * a) * (length * bb - b * b));
}

/** Whether each complex, slow wave and all, is like the one before. */
function isStereotyped(
  { signal, before }: Pick<RunChannel, 'signal' | 'before'>,
  spikes: readonly number[],
  cycle: number,
): boolean {
  const starts = spikes.map((at) => Math.round(at - before));
  const length = Math.round(cycle);
  if (starts[0] < 0 || starts.at(-1)! + length > signal.length) return false;
  let total = 0;
  for (let index = 1; index < starts.length; index++)
    total += correlationAt(signal, starts[index - 1], starts[index], length);
  return total >= LEAST_LIKENESS * (spikes.length - 1);
}

/** The spikes one cycle before and after one of a run, where their complexes are like its own. */
export function spikesBeside(channel: Omit<RunChannel, 'after'>, at: number): number[] {
  const least = REPEAT_SHARE * Math.abs(channel.pointed[at]);
  return [-1, 1]
    .map((step) => nextSpike(channel, at, least, step))
    .filter(
      (next) =>
        next >= 0 && isStereotyped(channel, [Math.min(at, next), Math.max(at, next)], Math.abs(next - at)),
    );
}

/** How many times as pointed a wave is as the pauses of its run, if that is over `least`; else 0. */
export function runProminence(channel: RunChannel, at: number, least: number): number {
  const { pointed, before, after } = channel;
  const spikes = spikesAround(channel, at);
  const cycles = spikes.length - 1;
  if (cycles < CYCLES) return 0;
  let squares = 0;
  for (let i = 0; i < cycles; i++) squares += rmsOf(pointed, spikes[i] + after, spikes[i + 1] - before) ** 2;
  const prominence = Math.abs(pointed[at]) / Math.sqrt(squares / cycles);
  const cycle = (spikes[cycles] - spikes[0]) / cycles;
  return prominence > least && isStereotyped(channel, spikes, cycle) ? prominence : 0;
}
