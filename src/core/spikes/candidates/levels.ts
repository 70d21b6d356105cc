/** The size of a signal's background, moment by moment. */
import { lazyKernel } from '../../kernels/kernel.ts';
import { selectQuantile } from '../../stats/select.ts';

interface BinSizes {
  binSizes(signal: number, length: number, size: number, lead: number, sizes: number, highs: number): void;
}

const binSizes = lazyKernel<BinSizes>('bin-sizes');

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

/** Of samples `from` up to `to`, as far as the signal has them. */
export function rmsOf(signal: Float32Array, from: number, to: number): number {
  const start = Math.max(0, from | 0);
  const end = Math.min(signal.length, to | 0);
  let squares = 0;
  for (let i = start; i < end; i++) squares += signal[i] * signal[i];
  return end > start ? Math.sqrt(squares / (end - start)) : 0;
}

/** Each bin's root mean square, and its largest sample of either sign. */
export function sizesOf(
  signal: Float32Array,
  { size, lead, count }: Bins,
): { sizes: Float32Array; highs: Float32Array } {
  const kernel = binSizes();
  const { input, sizes, highs } = kernel.scratch({
    input: [Float32Array, signal.length],
    sizes: [Float32Array, count],
    highs: [Float32Array, count],
  });
  input.set(signal);
  kernel.call.binSizes(input.byteOffset, signal.length, size, lead, sizes.byteOffset, highs.byteOffset);
  return { sizes: sizes.slice(), highs: highs.slice() };
}

/** Running sums over the steps, kept from one signal to the next. */
let totals = { logsBefore: new Float64Array(0), liveBefore: new Int32Array(0) };

/**
 * For each bin, the geometric mean of the sizes of the bins around it, which a few discharges hardly raise.
 * Where the channel is dead the level is infinite, so that nothing stands out from it.
 */
export function levelsOf(sizes: Float32Array, { count, firstInStep }: Bins): Float32Array {
  const steps = Math.ceil((count + firstInStep) / STEP_BINS);
  const levels = new Float32Array(count);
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
  return levels;
}

/** For each bin, the median over the channels. */
export function medianLevels(levels: readonly Float32Array[], { count, firstInStep }: Bins): Float32Array {
  const medians = new Float32Array(count);
  const column = new Float32Array((levels.length - 1) | 1);
  for (let bin = -firstInStep; bin < count; bin += STEP_BINS) {
    const first = Math.max(0, bin);
    for (let row = 0; row < column.length; row++) column[row] = levels[row][first];
    medians.fill(selectQuantile(column, 0.5), first, bin + STEP_BINS);
  }
  return medians;
}
