/** Spike-and-wave that repeats. Its spikes fill the background, so each is judged against the pauses between them. */
import { correlation } from '../stats/descriptive.ts';
import { rmsOf } from './transient.ts';

/** From one spike to the next: 1.4 to 5 Hz. */
const CYCLE_SECONDS = [0.2, 0.7];
/** The next spike is at least this large against the wave in question. */
const REPEAT_SHARE = 0.5;
/** Cycles that a run must have, and the most that are measured on each side of a wave. */
const CYCLES = 3;
/** The longest of them against the shortest. */
const MOST_UNEVEN = 1.4;
const SHORTEST_PAUSE_SECONDS = 0.04;
/** The mean correlation of one complex with the next. */
const LEAST_LIKENESS = 0.7;

/** One channel as the search reads it. */
export interface Trace {
  signal: Float32Array;
  pointed: Float32Array;
  rateHz: number;
  /** Samples of `pointed` that one wave takes up, before its peak and after. */
  before: number;
  after: number;
}

/** The top of the next such wave in the direction of `step`; −1 if none comes within a cycle. */
function nextSpike({ pointed, rateHz }: Trace, from: number, least: number, step: number): number {
  const sign = Math.sign(pointed[from]);
  const farthest = Math.min(CYCLE_SECONDS[1] * rateHz, step > 0 ? pointed.length - 2 - from : from - 1);
  for (let away = Math.round(CYCLE_SECONDS[0] * rateHz); away <= farthest; away++) {
    const at = from + step * away;
    if (sign * pointed[at] >= least && sign * pointed[at] > sign * pointed[at + step]) return at;
  }
  return -1;
}

/** The evenly spaced spikes around one, itself included, in time order. */
function spikesAround(trace: Trace, at: number): number[] {
  const least = REPEAT_SHARE * Math.abs(trace.pointed[at]);
  const spikes = [at];
  let shortest = Infinity;
  let longest = 0;
  for (let step = -1; step <= 1; step += 2) {
    for (let from = at, taken = 0; taken < CYCLES; taken++) {
      const next = nextSpike(trace, from, least, step);
      const cycle = Math.abs(next - from);
      if (next < 0 || cycle - trace.before - trace.after < SHORTEST_PAUSE_SECONDS * trace.rateHz) break;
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

/** Whether each complex, slow wave and all, is like the one before. */
function isStereotyped({ signal, before }: Trace, spikes: readonly number[], cycle: number): boolean {
  const starts = spikes.map((at) => Math.round(at - before));
  const length = Math.round(cycle);
  if (starts[0] < 0 || starts.at(-1)! + length > signal.length) return false;
  const complexes = starts.map((start) => signal.subarray(start, start + length));
  const total = complexes.slice(1).reduce((sum, next, index) => sum + correlation(complexes[index], next), 0);
  return total >= LEAST_LIKENESS * (spikes.length - 1);
}

/** The run that a wave is in, if it is over `least` times as pointed as that run's pauses. */
export function runAround(
  trace: Trace,
  at: number,
  least: number,
): { prominence: number; cycleSeconds: number } | undefined {
  const { pointed, before, after, rateHz } = trace;
  const spikes = spikesAround(trace, at);
  const cycles = spikes.length - 1;
  if (cycles < CYCLES) return undefined;
  let squares = 0;
  for (let i = 0; i < cycles; i++) squares += rmsOf(pointed, spikes[i] + after, spikes[i + 1] - before) ** 2;
  const prominence = Math.abs(pointed[at]) / Math.sqrt(squares / cycles);
  const cycle = (spikes[cycles] - spikes[0]) / cycles;
  return prominence > least && isStereotyped(trace, spikes, cycle)
    ? { prominence, cycleSeconds: cycle / rateHz }
    : undefined;
}
