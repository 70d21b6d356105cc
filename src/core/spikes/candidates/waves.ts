/** The waves that are worth measuring. This is generous, since the model does the judging. */
import { lazyKernel } from '../../kernels/kernel.ts';
import { selectQuantile } from '../../stats/select.ts';
import { binAt, rmsOf } from './levels.ts';
import { runProminence } from './runs.ts';
import { type Traces, WIDTHS_SECONDS } from './traces.ts';

interface Tips {
  tips(
    signal: number,
    first: number,
    end: number,
    reach: number,
    size: number,
    lead: number,
    leasts: number,
    found: number,
  ): number;
}

const tipsKernel = lazyKernel<Tips>('tips');

/** A wave less pointed than this many times its background is not measured. */
const LEAST_PROMINENCE = 3.3;
/** The spikes of a run raise the background of the whole head, so they exceed it by less. */
const LEAST_PROMINENCE_IN_A_RUN = 2.3;
/** Dense discharges are their own background, so the rest of the head may lower it to this share, by width. */
const LEAST_SHARE_OF_OWN_LEVEL = [0.65, 0.7, 0.75];
/** These two turn away plain pops and muscle, and under 1 in 200 of the discharges that the model would find. */
const LEAST_SHARE_NEXT_DOOR = 0.12;
const MOST_FAST_SHARE = 0.2;
/** Tips of one width this close together are the poles of one field. */
const SAME_WAVE_SECONDS = 0.03;
/** The average reference spreads a little of every large wave to all electrodes. */
const LEAST_SHARE_OF_LARGEST = 0.55;
/** A hat answers a peak with a trough on each side, this many widths away. */
const SIDE_LOBE_WIDTHS = 3;
/**
 * Its prominence times the geometric mean of that over its quieter flank and over the pauses around. With the
 * rules above, this keeps 99% of the discharges in the patients' clips and about four waves a second of a background.
 */
const LEAST_STANDING_OUT = 14;
const LEAST_IN_A_RUN = 2.8;
const FLANK_SECONDS = 0.25;
/** Fast activity this near to a tip belongs to the wave. */
export const FAST_SECONDS = 0.06;
export const FEWEST_FOR_A_FIELD = 4;
/** The filters ring for this long at each end of a recorded stretch. */
export const EDGE_SECONDS = 0.25;

export interface Wave {
  /** Indices into the head's electrodes and `WIDTHS_SECONDS`. */
  row: number;
  width: number;
  /** The sample where it is most pointed. */
  tip: number;
  /** Its pointedness over that of its flanks, of the pauses around it, and of the pauses in its run (or 0). */
  overBefore: number;
  overAfter: number;
  overPauses: number;
  overRun: number;
}

/** By their length, so that none is made for each wave. */
const pauseSamples: Float32Array[] = [];

/** Between two samples, in time order. One discharge is often several, since each width has its own. */
export function wavesIn(traces: Traces, from: number, to: number): Wave[] {
  const edge = Math.round(EDGE_SECONDS * traces.rateHz);
  const first = Math.max(edge, Math.round(from));
  const end = Math.min(traces.fast[0].length - edge, Math.round(to));
  return WIDTHS_SECONDS.flatMap((_, width) =>
    largestPoles(centresOf(traces, width, first, end), SAME_WAVE_SECONDS * traces.rateHz),
  ).sort((a, b) => a.tip - b.tip);
}

interface Centre {
  wave: Wave;
  size: number;
}

function centresOf(traces: Traces, width: number, first: number, end: number): Centre[] {
  const centres: Centre[] = [];
  for (let row = 0; row < traces.fast.length; row++) {
    for (const tip of tipsOf(traces, width, row, first, end)) {
      const size = sizeAsCentre(traces, width, row, tip, binAt(traces.bins, tip));
      const wave = size > 0 ? standingOut(traces, width, row, tip) : null;
      if (wave) centres.push({ wave, size });
    }
  }
  return centres.sort((a, b) => a.wave.tip - b.wave.tip);
}

/** The prominent peaks and troughs that are no side lobe of a larger one. They are valid until the next call. */
function tipsOf(traces: Traces, width: number, row: number, first: number, end: number): Int32Array {
  const { size, lead, count } = traces.bins;
  const { rows, levels, usual } = traces.pointed[width];
  const reach = Math.ceil(SIDE_LOBE_WIDTHS * WIDTHS_SECONDS[width] * traces.rateHz);
  const kernel = tipsKernel();
  const { signal, leasts, found } = kernel.scratch({
    signal: [Float32Array, rows[row].length],
    leasts: [Float32Array, count],
    found: [Int32Array, Math.ceil(rows[row].length / 2)],
  });
  signal.set(rows[row]);
  const own = levels[row];
  for (let bin = 0; bin < count; bin++) {
    const alone = LEAST_PROMINENCE * backgroundOf(own[bin], usual[bin], width);
    leasts[bin] = width === 0 ? Math.min(alone, LEAST_PROMINENCE_IN_A_RUN * own[bin]) : alone;
  }
  const places = [leasts.byteOffset, found.byteOffset] as const;
  return found.subarray(0, kernel.call.tips(signal.byteOffset, first, end, reach, size, lead, ...places));
}

function largestPoles(centres: readonly Centre[], reach: number): Wave[] {
  const isOutdone = (index: number, step: number): boolean => {
    const { wave, size } = centres[index];
    for (let at = index + step; at >= 0 && at < centres.length; at += step) {
      if (Math.abs(centres[at].wave.tip - wave.tip) >= reach) break;
      if (centres[at].size > size) return true;
    }
    return false;
  };
  return centres.filter((_, index) => !isOutdone(index, -1) && !isOutdone(index, 1)).map(({ wave }) => wave);
}

function backgroundOf(own: number, overHead: number, width: number): number {
  return Math.max(LEAST_SHARE_OF_OWN_LEVEL[width] * own, Math.min(own, overHead));
}

/**
 * A wave's size, or 0 unless it is the centre of a field. Sizes count for less on a noisy electrode, so that
 * muscle does not hide a spike beside it.
 */
function sizeAsCentre(traces: Traces, width: number, row: number, tip: number, bin: number): number {
  const { rows, levels } = traces.pointed[width];
  const value = rows[row][tip];
  const own = (value * value) / levels[row][bin];
  let nextDoor = rows.length < FEWEST_FOR_A_FIELD ? 1 : 0;
  const neighbours = traces.head.neighbours[row];
  for (let index = 0; index < neighbours.length; index++) {
    const next = rows[neighbours[index]][tip];
    if (next * value <= 0) continue;
    if (next * next > own * levels[neighbours[index]][bin]) return 0;
    nextDoor = Math.max(nextDoor, next / value);
  }
  if (nextDoor < LEAST_SHARE_NEXT_DOOR) return 0;
  const most = own / LEAST_SHARE_OF_LARGEST ** 2;
  for (let other = 0; other < rows.length; other++) {
    const next = rows[other][tip];
    if (next * next > most * levels[other][bin]) return 0;
  }
  const reach = FAST_SECONDS * traces.rateHz;
  return rmsOf(traces.fast[row], tip - reach, tip + reach) < MOST_FAST_SHARE * Math.abs(value) ? own : 0;
}

/** The wave, if it stands out from its own flanks or from the pauses of a run, as alpha and muscle do not. */
function standingOut(traces: Traces, width: number, row: number, tip: number): Wave | null {
  const { rateHz } = traces;
  const { rows, levels, usual } = traces.pointed[width];
  const pointed = rows[row];
  const bin = binAt(traces.bins, tip);
  const peak = Math.abs(pointed[tip]);
  const level = levels[row][bin];
  const before = (0.03 + SIDE_LOBE_WIDTHS * WIDTHS_SECONDS[width]) * rateHz;
  const after = 1.5 * before;
  const flank = FLANK_SECONDS * rateHz;
  const channel = { signal: traces.smooth.rows[row], pointed, rateHz, before, after };
  const overRun = width < 2 ? runProminence(channel, tip, LEAST_IN_A_RUN) : 0;
  const prominence = peak / backgroundOf(level, usual[bin], width);
  if (overRun === 0 && prominence < LEAST_PROMINENCE) return null;
  const overBefore = peak / (rmsOf(pointed, tip - before - flank, tip - before) || level);
  const overAfter = peak / (rmsOf(pointed, tip + after, tip + after + flank) || level);
  const mostPause =
    overRun > 0 ? Infinity : peak * Math.max(overBefore, overAfter) * (prominence / LEAST_STANDING_OUT) ** 2;
  const pause = pauseLevel(pointed, tip, rateHz, mostPause);
  return pause < mostPause
    ? { row, width, tip, overBefore, overAfter, overPauses: peak / pause, overRun }
    : null;
}

/** Twice the median size within half a second, which dense discharges leave as it was; infinite from `most` up. */
function pauseLevel(pointed: Float32Array, tip: number, rateHz: number, most: number): number {
  const reach = Math.round(rateHz / 2);
  const first = Math.max(0, tip - reach);
  const count = (Math.ceil((Math.min(pointed.length, tip + reach) - first) / 3) - 1) | 1;
  const samples = (pauseSamples[count] ??= new Float32Array(count));
  let under = 0;
  for (let index = 0; index < count; index++) {
    samples[index] = Math.abs(pointed[first + 3 * index]);
    under += Number(2 * samples[index] < most);
  }
  return 2 * under > count ? 2 * selectQuantile(samples, 0.5) : Infinity;
}

/** The sample from `from` to `to` where a signal is highest (`sign` 1), lowest (−1) or farthest from zero (0). */
export function extremeIn(signal: Float32Array, from: number, to: number, sign: number): number {
  const end = Math.min(signal.length - 1, Math.round(to));
  let best = Math.min(end, Math.max(0, Math.round(from)));
  let height = -Infinity;
  for (let at = best; at <= end; at++) {
    const value = sign === 0 ? Math.abs(signal[at]) : sign * signal[at];
    if (value <= height) continue;
    best = at;
    height = value;
  }
  return best;
}
