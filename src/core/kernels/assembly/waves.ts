// Picks the waves that are worth measuring. This is generous, since the model does the judging.
import { countUnder, rmsOf, sampleAt, sizeOfRank, thinnedSizes } from './signals/samples';
import { runProminence } from './waves/runs';

export { binSizes } from './signals/bin-sizes';
export { rmsOf, sizeOfRank } from './signals/samples';
export { slidingDots } from './signals/sliding-dots';
export { spikeBeside } from './waves/runs';
export { columnMaxima, project, remainder, threeHats } from './waves/traces';

// A wave less pointed than this many times its background is not measured.
const LEAST_PROMINENCE = 3.3;
// The spikes of a run raise the background of the whole head, so they exceed it by less.
const LEAST_PROMINENCE_IN_A_RUN = 2.3;
// Dense discharges are their own background, so the rest of the head may lower it to this share, and more by width.
const LEAST_SHARE_OF_OWN_LEVEL = 0.65;
const MORE_BY_WIDTH = 0.05;
// These two turn away plain pops and muscle, and under 1 in 200 of the discharges that the model would find.
const LEAST_SHARE_NEXT_DOOR = 0.12;
const MOST_FAST_SHARE = 0.2;
// The average reference spreads a little of every large wave to all electrodes.
const LEAST_SHARE_OF_LARGEST = 0.55;
// A hat answers a peak with a trough on each side, this many widths away.
const SIDE_LOBE_WIDTHS = 3.0;
// Its prominence times the geometric mean of that over its quieter flank and over the pauses around. With the
// rules above, this keeps 99% of the discharges in the patients' clips and about four waves a second of a background.
const LEAST_STANDING_OUT = 14.0;
const LEAST_IN_A_RUN = 2.8;
const FLANK_SECONDS = 0.25;

// Every third sample of a second, at a working rate of under 200 Hz.
const PAUSE_SAMPLES = memory.data(4 * 80, 16);
const LEAST_SIZES = memory.data(16, 16);
const WAVE_BYTES: usize = 56;

let electrodes = 0;
let length = 0;
let rateHz = 0.0;
let rowBytes: usize = 0;
let smooth: usize = 0;
let fast: usize = 0;
let fastReach = 0.0;
let neighbours: usize = 0;
let binSize = 0;
let binLead = 0;
let levelBytes: usize = 0;

let width = 0;
let widthSeconds = 0.0;
let pointed: usize = 0;
let levels: usize = 0;
let highs: usize = 0;

// Each electrode has a row of `count` + 1 i32 in `lists`: its neighbours, and then −1. One with none is taken to have
// a field. The first bin of `size` samples is `lead` short.
export function useTraces(
  count: i32,
  samples: i32,
  rate: f64,
  pitch: usize,
  smoothRows: usize,
  fastRows: usize,
  fastSamples: f64,
  lists: usize,
  size: i32,
  lead: i32,
  binPitch: usize,
): void {
  electrodes = count;
  length = samples;
  rateHz = rate;
  rowBytes = pitch;
  smooth = smoothRows;
  fast = fastRows;
  fastReach = fastSamples;
  neighbours = lists;
  binSize = size;
  binLead = lead;
  levelBytes = binPitch;
}

// `levelRows` has a row of bins for each electrode, and then one for the whole head. `highRows` has the largest
// size in each bin.
export function useWidth(
  index: i32,
  seconds: f64,
  pointedRows: usize,
  levelRows: usize,
  highRows: usize,
): void {
  highs = highRows;
  width = index;
  widthSeconds = seconds;
  pointed = pointedRows;
  levels = levelRows;
}

function rowOf(trace: usize, row: i32): usize {
  return trace + rowBytes * <usize>row;
}

function levelAt(row: i32, bin: i32): f64 {
  return <f64>sampleAt(levels + levelBytes * <usize>row, bin);
}

function leastShare(): f64 {
  return LEAST_SHARE_OF_OWN_LEVEL + MORE_BY_WIDTH * <f64>width;
}

function backgroundAt(row: i32, bin: i32): f64 {
  const own = levelAt(row, bin);
  const overHead = levelAt(electrodes, bin);
  const least = leastShare() * own;
  return own < overHead ? own : overHead < least ? least : overHead;
}

// Whether a peak or trough is no side lobe of a larger one. Four samples a side are tried at a time.
function isTip(place: usize, reach: i32): bool {
  const height = f32x4.abs(v128.load32_splat(place));
  for (let done = 0; done < reach; done += 4) {
    const away = (<usize>min(done + 4, reach)) << 2;
    const earlier = i32x4.bitmask(f32x4.ge(f32x4.abs(v128.load(place - away)), height));
    const later = i32x4.bitmask(f32x4.gt(f32x4.abs(v128.load(place + away - 12)), height));
    // With a reach of 3, the lane of the tip itself is left out.
    if (((reach < 4 ? earlier & 7 : earlier) | later) !== 0) return false;
  }
  return true;
}

// A wave's size, or 0 unless it is the centre of a field. Sizes count for less on a noisy electrode, so that
// muscle does not hide a spike beside it.
function sizeAsCentre(row: i32, tip: i32, bin: i32): f64 {
  const value = <f64>sampleAt(rowOf(pointed, row), tip);
  const own = (value * value) / levelAt(row, bin);
  let list = neighbours + 4 * <usize>(row * (electrodes + 1));
  let hasField = load<i32>(list) < 0;
  for (let other = load<i32>(list); other >= 0; other = load<i32>((list += 4))) {
    const next = <f64>sampleAt(rowOf(pointed, other), tip);
    if (next * value <= 0) continue;
    if (next * next > own * levelAt(other, bin)) return 0;
    if (next / value >= LEAST_SHARE_NEXT_DOOR) hasField = true;
  }
  if (!hasField) return 0;
  const most = own / (LEAST_SHARE_OF_LARGEST * LEAST_SHARE_OF_LARGEST);
  for (let other = 0; other < electrodes; other++) {
    const next = <f64>sampleAt(rowOf(pointed, other), tip);
    if (next * next > most * levelAt(other, bin)) return 0;
  }
  const muscle = rmsOf(rowOf(fast, row), length, <f64>tip - fastReach, <f64>tip + fastReach);
  return muscle < MOST_FAST_SHARE * abs(value) ? own : 0;
}

// Twice the median size within half a second, which dense discharges leave as it was; infinite from `most` up.
function pauseLevel(signal: usize, tip: i32, most: f64): f64 {
  const reach = <i32>(rateHz / 2 + 0.5);
  const first = max(0, tip - reach);
  const count = ((min(length, tip + reach) - first + 2) / 3 - 1) | 1;
  thinnedSizes(signal + 4 * first, 3, count, PAUSE_SAMPLES);
  v128.store(PAUSE_SAMPLES + 4 * count, f32x4.splat(Infinity));
  if (2 * countUnder(PAUSE_SAMPLES, count, <f32>(most / 2)) <= count) return Infinity;
  return 2 * <f64>sizeOfRank(PAUSE_SAMPLES, count, count >> 1);
}

function overFlank(signal: usize, from: f64, to: f64, peak: f64, level: f64): f64 {
  const flank = rmsOf(signal, length, from, to);
  return peak / (flank > 0 ? flank : level);
}

// Whether a wave stands out from its own flanks or from the pauses of a run, as alpha and muscle do not. If so, it
// writes its pointedness over that before it, after it, of the pauses around it, and of the pauses in its run (or 0).
function standsOut(row: i32, tip: i32, bin: i32, ratios: usize): bool {
  const own = rowOf(pointed, row);
  const peak = <f64>abs(sampleAt(own, tip));
  const before = (0.03 + SIDE_LOBE_WIDTHS * widthSeconds) * rateHz;
  const after = 1.5 * before;
  const flank = FLANK_SECONDS * rateHz;
  const overRun =
    width < 2
      ? runProminence(rowOf(smooth, row), own, length, rateHz, before, after, tip, LEAST_IN_A_RUN)
      : 0;
  const prominence = peak / backgroundAt(row, bin);
  if (overRun === 0 && prominence < LEAST_PROMINENCE) return false;
  const at = <f64>tip;
  const overBefore = overFlank(own, at - before - flank, at - before, peak, levelAt(row, bin));
  const overAfter = overFlank(own, at + after, at + after + flank, peak, levelAt(row, bin));
  const share = prominence / LEAST_STANDING_OUT;
  const mostPause = overRun > 0 ? Infinity : peak * max(overBefore, overAfter) * share * share;
  const pause = pauseLevel(own, tip, mostPause);
  store<f64>(ratios, overBefore, 0);
  store<f64>(ratios, overAfter, 8);
  store<f64>(ratios, peak / pause, 16);
  store<f64>(ratios, overRun, 24);
  return pause < mostPause;
}

// The least size of a tip in four bins.
function leastSizes(row: i32, bin: i32): v128 {
  const own = v128.load(levels + levelBytes * row + 4 * bin);
  const overHead = f32x4.pmin(own, v128.load(levels + levelBytes * electrodes + 4 * bin));
  const alone = scaled(f32x4.pmax(overHead, scaled(own, leastShare())), LEAST_PROMINENCE);
  return width === 0 ? f32x4.pmin(alone, scaled(own, LEAST_PROMINENCE_IN_A_RUN)) : alone;
}

function scaled(values: v128, factor: f64): v128 {
  return f32x4.mul(values, f32x4.splat(<f32>factor));
}

// Gives where the next wave is to be written.
function searchBin(
  row: i32,
  bin: i32,
  first: i32,
  end: i32,
  leastSize: f32,
  reach: i32,
  found: usize,
): usize {
  const signal = rowOf(pointed, row);
  const least = f32x4.splat(leastSize);
  const to = min(end, (bin + 1) * binSize - binLead);
  for (let from = max(first, bin * binSize - binLead); from < to; from += 4) {
    const place = signal + ((<usize>from) << 2);
    const own = f32x4.abs(v128.load(place));
    if (!v128.any_true(f32x4.gt(own, least))) continue;
    const overLast = f32x4.gt(own, f32x4.pmax(least, f32x4.abs(v128.load(place - 4))));
    let lanes = i32x4.bitmask(v128.and(overLast, f32x4.ge(own, f32x4.abs(v128.load(place + 4)))));
    for (; lanes !== 0; lanes &= lanes - 1) {
      const tip = from + ctz(lanes);
      if (tip >= to || !isTip(signal + 4 * tip, reach)) continue;
      const size = sizeAsCentre(row, tip, bin);
      if (!(size > 0) || !standsOut(row, tip, bin, found + 24)) continue;
      store<f64>(found, <f64>row, 0);
      store<f64>(found, <f64>tip, 8);
      store<f64>(found, size, 16);
      found += WAVE_BYTES;
    }
  }
  return found;
}

// Writes seven f64 for each wave of the width in use from sample `first` up to `end`, and gives their number: its row,
// its tip, its size, and the ratios of `standsOut`.
export function findWaves(first: i32, end: i32, found: usize): i32 {
  const reach = <i32>ceil(SIDE_LOBE_WIDTHS * widthSeconds * rateHz);
  const firstBin = (first + binLead) / binSize;
  let next = found;
  for (let row = 0; row < electrodes; row++) {
    for (let bin = firstBin; bin * binSize - binLead < end; bin += 4) {
      const leasts = leastSizes(row, bin);
      v128.store(LEAST_SIZES, leasts);
      let lanes = i32x4.bitmask(f32x4.gt(v128.load(highs + levelBytes * row + 4 * bin), leasts));
      for (; lanes !== 0; lanes &= lanes - 1)
        next = searchBin(row, bin + ctz(lanes), first, end, sampleAt(LEAST_SIZES, ctz(lanes)), reach, next);
    }
  }
  return <i32>((next - found) / WAVE_BYTES);
}
