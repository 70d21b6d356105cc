/** The waves that are worth measuring. The kernel has the rules for each by itself. */
import { pitchOf, wavesKernel } from '../../kernels/waves.ts';
import { SEARCHED_AT_ONCE, type Traces, WAVE_NUMBERS, WIDTHS_SECONDS } from './traces.ts';

/** Tips of one width this close together are the poles of one field. */
const SAME_WAVE_SECONDS = 0.03;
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

/** Between two samples, in time order. One discharge is often several, since each width has its own. */
export function wavesIn(traces: Traces, from: number, to: number): Wave[] {
  const edge = Math.round(EDGE_SECONDS * traces.rateHz);
  const first = Math.max(edge, Math.round(from));
  const end = Math.min(traces.fast[0].length - edge, Math.round(to));
  describeToKernel(traces);
  return WIDTHS_SECONDS.flatMap((_, width) =>
    largestPoles(centresOf(traces, width, first, end), SAME_WAVE_SECONDS * traces.rateHz),
  ).sort((a, b) => a.tip - b.tip);
}

interface Centre {
  wave: Wave;
  size: number;
}

function describeToKernel({ head, smooth, fast, rateHz, bins, lists }: Traces): void {
  const count = fast.length;
  lists.fill(-1);
  if (count >= FEWEST_FOR_A_FIELD) head.neighbours.forEach((rows, row) => lists.set(rows, row * (count + 1)));
  wavesKernel().call.useTraces(
    count,
    fast[0].length,
    rateHz,
    pitchOf(fast),
    smooth.rows[0].byteOffset,
    fast[0].byteOffset,
    FAST_SECONDS * rateHz,
    lists.byteOffset,
    bins.size,
    bins.lead,
    smooth.usual.byteOffset - smooth.levels[count - 1].byteOffset,
  );
}

function centresOf({ pointed, found }: Traces, width: number, first: number, end: number): Centre[] {
  const { call } = wavesKernel();
  const { rows, levels, highs } = pointed[width];
  call.useWidth(width, WIDTHS_SECONDS[width], rows[0].byteOffset, levels[0].byteOffset, highs[0].byteOffset);
  const centres: Centre[] = [];
  for (let from = first; from < end; from += SEARCHED_AT_ONCE) {
    const count = call.findWaves(from, Math.min(end, from + SEARCHED_AT_ONCE), found.byteOffset);
    for (let at = 0; at < count * WAVE_NUMBERS; at += WAVE_NUMBERS) {
      const wave = {
        row: found[at] | 0,
        width,
        tip: found[at + 1] | 0,
        overBefore: found[at + 3],
        overAfter: found[at + 4],
        overPauses: found[at + 5],
        overRun: found[at + 6],
      };
      centres.push({ wave, size: found[at + 2] });
    }
  }
  return centres.sort((a, b) => a.wave.tip - b.wave.tip);
}

/** The spikes one cycle before and after one of a run, where their complexes, which start `before` them, are like its own. */
export function spikesBeside(
  { smooth, pointed, rateHz }: Traces,
  { row, width, tip }: Wave,
  before: number,
): number[] {
  const { spikeBeside } = wavesKernel().call;
  const [signal, own] = [smooth.rows[row], pointed[width].rows[row]];
  return [-1, 1]
    .map((step) => spikeBeside(signal.byteOffset, own.byteOffset, own.length, rateHz, before, tip, step))
    .filter((next) => next >= 0);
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

/** The sample from `from` to `to` where a signal is highest (`sign` 1), lowest (−1) or farthest from zero (0). */
export function extremeIn(signal: Float32Array, from: number, to: number, sign: number): number {
  const end = Math.min(signal.length - 1, Math.round(to)) | 0;
  let best = Math.min(end, Math.max(0, Math.round(from))) | 0;
  let height = -Infinity;
  for (let at = best; at <= end; at++) {
    const value = sign === 0 ? Math.abs(signal[at]) : sign * signal[at];
    if (value <= height) continue;
    best = at;
    height = value;
  }
  return best;
}
