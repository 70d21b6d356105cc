// Spike-and-wave that repeats. Its spikes fill the background, so each is judged against the pauses between them.
// Signals are of `length` f32.
import { rmsOf, sampleAt } from '../signals/samples';

// From one spike to the next: 1.4 to 5 Hz.
const SHORTEST_CYCLE_SECONDS = 0.2;
const LONGEST_CYCLE_SECONDS = 0.7;
// The next spike is at least this large against the wave in question.
const REPEAT_SHARE: f32 = 0.5;
// Cycles that a run must have, and the most that are measured on each side of a wave.
const CYCLES = 3;
// The longest of them against the shortest.
const MOST_UNEVEN = 1.4;
const SHORTEST_PAUSE_SECONDS = 0.04;
// The mean correlation of one complex with the next.
const LEAST_LIKENESS = 0.65;

// The samples of a run's spikes, as i32, with the wave in question in the middle.
const SPIKES = memory.data(4 * (2 * CYCLES + 1));

function spikeAt(index: i32): i32 {
  return load<i32>(SPIKES + 4 * <usize>index);
}

// The top of the next such wave in the direction of `step`; −1 if none comes within a cycle.
function nextSpike(pointed: usize, length: i32, rateHz: f64, from: i32, least: f32, step: i32): i32 {
  const sign = f32x4.splat(sampleAt(pointed, from) < 0 ? -1 : 1);
  const farthest = min(<i32>(LONGEST_CYCLE_SECONDS * rateHz), step > 0 ? length - 2 - from : from - 1);
  for (let away = <i32>(SHORTEST_CYCLE_SECONDS * rateHz + 0.5); away <= farthest; away += 4) {
    const first = step > 0 ? from + away : from - away - 3;
    const heights = f32x4.mul(sign, v128.load(pointed + 4 * first));
    const next = f32x4.mul(sign, v128.load(pointed + 4 * (first + step)));
    const tops = i32x4.bitmask(v128.and(f32x4.ge(heights, f32x4.splat(least)), f32x4.gt(heights, next)));
    if (tops === 0) continue;
    const distance = away + (step > 0 ? ctz(tops) : clz(tops) - 28);
    return distance <= farthest ? from + step * distance : -1;
  }
  return -1;
}

// Pearson's r of two stretches of one signal.
function correlationAt(signal: usize, first: i32, second: i32, length: i32): f64 {
  let a = 0.0;
  let b = 0.0;
  let aa = 0.0;
  let bb = 0.0;
  let ab = 0.0;
  for (let at = 0; at < length; at++) {
    const x = <f64>sampleAt(signal, first + at);
    const y = <f64>sampleAt(signal, second + at);
    a += x;
    b += y;
    aa += x * x;
    bb += y * y;
    ab += x * y;
  }
  const count = <f64>length;
  return (count * ab - a * b) / sqrt((count * aa - a * a) * (count * bb - b * b));
}

// Whether each complex from spike `first` to spike `last`, slow wave and all, is like the one before.
function isStereotyped(signal: usize, length: i32, before: f64, first: i32, last: i32): bool {
  const cycle = <i32>(<f64>(spikeAt(last) - spikeAt(first)) / <f64>(last - first) + 0.5);
  const lead = -(<i32>floor(0.5 - before));
  if (spikeAt(first) < lead || spikeAt(last) - lead + cycle > length) return false;
  let total = 0.0;
  for (let index = first; index < last; index++)
    total += correlationAt(signal, spikeAt(index) - lead, spikeAt(index + 1) - lead, cycle);
  return total >= LEAST_LIKENESS * <f64>(last - first);
}

// The next spike in the direction of `step`, if its complex is like that of the one at `at`; else −1.
export function spikeBeside(
  signal: usize,
  pointed: usize,
  length: i32,
  rateHz: f64,
  before: f64,
  at: i32,
  step: i32,
): i32 {
  const next = nextSpike(pointed, length, rateHz, at, REPEAT_SHARE * abs(sampleAt(pointed, at)), step);
  store<i32>(SPIKES, min(at, next));
  store<i32>(SPIKES, max(at, next), 4);
  return next >= 0 && isStereotyped(signal, length, before, 0, 1) ? next : -1;
}

// How many times as pointed the wave at `at` is as the pauses of its run, if that is over `least`; else 0. One wave
// takes up the samples of `pointed` from `before` its peak to `after` it.
export function runProminence(
  signal: usize,
  pointed: usize,
  length: i32,
  rateHz: f64,
  before: f64,
  after: f64,
  at: i32,
  least: f64,
): f64 {
  const peak = abs(sampleAt(pointed, at));
  store<i32>(SPIKES + 4 * CYCLES, at);
  let first = CYCLES;
  let last = CYCLES;
  let shortest = length;
  let longest = 0;
  for (let step = -1; step <= 1; step += 2) {
    for (let from = at, taken = 0; taken < CYCLES; taken++) {
      const next = nextSpike(pointed, length, rateHz, from, REPEAT_SHARE * peak, step);
      const cycle = abs(next - from);
      if (next < 0 || <f64>cycle - before - after < SHORTEST_PAUSE_SECONDS * rateHz) break;
      if (<f64>max(longest, cycle) > MOST_UNEVEN * <f64>min(shortest, cycle)) break;
      shortest = min(shortest, cycle);
      longest = max(longest, cycle);
      store<i32>(SPIKES + 4 * <usize>(step < 0 ? --first : ++last), next);
      from = next;
    }
  }
  if (last - first < CYCLES) return 0;
  let squares = 0.0;
  for (let index = first; index < last; index++) {
    const pause = rmsOf(pointed, length, <f64>spikeAt(index) + after, <f64>spikeAt(index + 1) - before);
    squares += pause * pause;
  }
  const prominence = <f64>peak / sqrt(squares / <f64>(last - first));
  return prominence > least && isStereotyped(signal, length, before, first, last) ? prominence : 0;
}
