/** The size of a signal's background, moment by moment. */
import { wavesKernel } from '../../kernels/waves.ts';
import { selectQuantile } from '../../stats/select.ts';

const BIN_SECONDS = 0.25;
/** The background is judged anew every step of a second, over this many steps on each side. */
const STEP_BINS = 4;
const LEVEL_STEPS = 3;
/** A bin this far below the ninth decile is a disconnection, not background. */
const DEAD_SHARE = 0.003;
const DEAD_PROBES = 101;

/** Bins of `size` samples. They lie on the recording's own time line, so the first starts `lead` samples early. */
export interface Bins {
  size: number;
  lead: number;
  count: number;
  /** The first bin's place in its step. */
  firstInStep: number;
}

export function binsOf(firstSample: number, length: number, rateHz: number): Bins {
  const size = Math.round(BIN_SECONDS * rateHz);
  const lead = firstSample % size;
  return {
    size,
    lead,
    count: Math.ceil((length + lead) / size),
    firstInStep: Math.floor(firstSample / size) % STEP_BINS,
  };
}

export function binAt({ size, lead }: Bins, at: number): number {
  return Math.floor((at + lead) / size);
}

/** Of samples `from` up to `to` of a trace's row, as far as it has them. */
export function rmsOf(row: Float32Array, from: number, to: number): number {
  return wavesKernel().call.rmsOf(row.byteOffset, row.length, from, to);
}

/** Running sums over the steps, kept from one signal to the next. */
let totals = { logsBefore: new Float64Array(0), liveBefore: new Int32Array(0) };

/**
 * For each bin, the geometric mean of the sizes of the bins around it, which a few discharges hardly raise.
 * Where the channel is dead the level is infinite, so that nothing stands out from it.
 */
export function noteLevels(levels: Float32Array, sizes: Float32Array, { count, firstInStep }: Bins): void {
  const steps = Math.ceil((count + firstInStep) / STEP_BINS);
  const probes = levels.subarray(0, Math.min(count, DEAD_PROBES));
  for (let probe = 0; probe < probes.length; probe++)
    probes[probe] = sizes[Math.floor((probe * count) / probes.length)];
  const dead = DEAD_SHARE * selectQuantile(probes, 0.9);
  if (totals.logsBefore.length <= steps)
    totals = { logsBefore: new Float64Array(steps + 1), liveBefore: new Int32Array(steps + 1) };
  const { logsBefore, liveBefore } = totals;
  for (let step = 0, bin = 0; step < steps; step++) {
    let product = 1;
    let live = 0;
    for (const end = Math.min(count, (step + 1) * STEP_BINS - firstInStep); bin < end; bin++) {
      if (!(sizes[bin] > dead)) continue;
      product *= sizes[bin];
      live++;
    }
    logsBefore[step + 1] = logsBefore[step] + Math.log(product);
    liveBefore[step + 1] = liveBefore[step] + live;
  }
  for (let step = 0, bin = 0; step < steps; step++) {
    const from = Math.max(0, step - LEVEL_STEPS);
    const to = Math.min(steps, step + LEVEL_STEPS + 1);
    const usual = Math.exp((logsBefore[to] - logsBefore[from]) / (liveBefore[to] - liveBefore[from]));
    for (const end = Math.min(count, (step + 1) * STEP_BINS - firstInStep); bin < end; bin++)
      levels[bin] = sizes[bin] > dead ? usual : Infinity;
  }
}

/** For each bin, the median over the channels. */
export function noteMedians(
  medians: Float32Array,
  levels: readonly Float32Array[],
  { count, firstInStep }: Bins,
): void {
  const column = new Float32Array((levels.length - 1) | 1);
  for (let bin = -firstInStep; bin < count; bin += STEP_BINS) {
    const first = Math.max(0, bin);
    for (let row = 0; row < column.length; row++) column[row] = levels[row][first];
    const median = selectQuantile(column, 0.5);
    for (let at = first; at < Math.min(count, bin + STEP_BINS); at++) medians[at] = median;
  }
}
