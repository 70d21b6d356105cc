/** One block of EEG in the forms that waves are found and measured in. */
import { butterworth } from '../../dsp/filter-design.ts';
import { filtfilt } from '../../dsp/filtfilt.ts';
import { applyTaps } from '../../dsp/fir.ts';
import { mix } from '../../dsp/mix.ts';
import { copyHeld, slidingDots } from '../../dsp/sliding-dots.ts';
import type { EegBlock } from '../../eeg/eeg-block.ts';
import { pitchOf, wavesKernel } from '../../kernels/waves.ts';
import { mean, sum } from '../../stats/descriptive.ts';
import type { Signals } from '../eeg.ts';
import type { Head } from './head.ts';
import { type Novelty, noveltyIn } from './novelty.ts';
import { type Bins, binsOf, noteLevels, noteMedians } from './levels.ts';
import { Probe, PROBE_LENGTH } from './probe.ts';

/** Mexican hats that suit a spike, a sharp wave and a blunt discharge. */
export const WIDTHS_SECONDS = [0.012, 0.024, 0.048];
const LOW_HZ = 1;
/** Shapes are read from every second sample where that leaves this rate. */
const LEAST_WORKING_HZ = 100;
/** A Gaussian of this width halves 38 Hz. Shapes are read from what it passes, and muscle from the rest. */
const SMOOTHING_SECONDS = 0.005;

/** Samples of every row that are searched at a time; they stay in the processor's cache. */
export const SEARCHED_AT_ONCE = 1024;
const BIN_SLACK = 4;
/** What the kernel writes of each wave. */
export const WAVE_NUMBERS = 7;

/** A row for each electrode, and in each bin its size, its highest sample and the size of its background. */
export interface Trace {
  rows: Signals;
  sizes: Float32Array[];
  highs: Float32Array[];
  levels: Float32Array[];
  /** The median level over the head. */
  usual: Float32Array;
  /** The largest of the electrodes' sizes, and of their highs. */
  topSizes: Float32Array;
  topHighs: Float32Array;
}

export interface Traces {
  head: Head;
  /** The working rate, and the first sample at it. */
  rateHz: number;
  firstSample: number;
  bins: Bins;
  smooth: Trace;
  /** What smoothing took off. */
  fast: Signals;
  /** How pointed the signal is, for each of `WIDTHS_SECONDS`. */
  pointed: Trace[];
  novelty: Novelty;
  probe: Probe;
  /** The ECG's pointedness at the narrowest width. */
  ecg?: Float32Array;
  /** One of the block's own channels at the working rate. */
  channelAt(channel: number, at: number): number;
  /** Room in the kernel's memory for the electrodes' neighbours, and for the waves that it finds. */
  lists: Int32Array;
  found: Float64Array;
}

/** They lie in the kernel's memory, and are valid until the next call. `ecg` has the samples of the block's signals. */
export function tracesOf({ signals, block, layout }: EegBlock, head: Head, ecg?: Float32Array): Traces {
  const step = Math.max(1, Math.floor(layout.rateHz / LEAST_WORKING_HZ));
  const rateHz = layout.rateHz / step;
  const firstSample = Math.ceil(block.readStart / step);
  const offset = firstSample * step - block.readStart;
  const length = Math.ceil((signals[0].length - offset) / step);
  const bell = bellTaps(SMOOTHING_SECONDS * layout.rateHz);
  const bellReach = (bell.length - 1) / 2;
  const hats = WIDTHS_SECONDS.map((width) => hatTaps(width, rateHz));
  const bins = binsOf(firstSample, length, rateHz);
  const electrodes = head.fromPairs ? mix(signals, head.fromPairs) : signals;
  const count = electrodes.length;

  // Rows are parted by the zeros that a hat reaches into, and by the slack that the kernel writes.
  const gap = hats.at(-1)!.length + 16;
  const kernel = wavesKernel();
  const { call } = kernel;
  const { input, taps, samples, binned, lists, found, times, sums, fields } = kernel.scratch({
    input: [Float32Array, (length + 8) * step + bell.length + 3],
    taps: [Float32Array, Math.max(4 * gap, bell.length + 3)],
    samples: [Float32Array, (2 + hats.length) * count * (gap + length) + gap],
    binned: [Float32Array, (1 + hats.length) * (3 * count + 3) * (bins.count + BIN_SLACK)],
    times: [Int32Array, PROBE_LENGTH],
    sums: [Float32Array, 4 * PROBE_LENGTH],
    fields: [Float32Array, 4 * count],
    lists: [Int32Array, count * (count + 1)],
    found: [Float64Array, (WAVE_NUMBERS * count * SEARCHED_AT_ONCE) / 2],
  });
  const [nextRow, nextBins] = [cutter(samples, length, gap), cutter(binned, bins.count, BIN_SLACK)];
  const [rows, fast] = [electrodes.map(nextRow), electrodes.map(nextRow)];

  taps.fill(0).set(bell);
  electrodes.forEach((signal, row) => {
    copyHeld(signal, offset - bellReach, input);
    const smoothAt = rows[row].byteOffset;
    call.slidingDots(input.byteOffset, smoothAt, length, taps.byteOffset, bell.length, step);
    call.remainder(input.byteOffset + 4 * bellReach, step, smoothAt, fast[row].byteOffset, length);
  });
  for (let row = 0; row <= count; row++) samples.fill(0, row * (gap + length), row * (gap + length) + gap);
  filtfilt(butterworth(2, { lowHz: LOW_HZ }, rateHz), rows);

  const [smooth, ...pointed] = [rows, ...hats.map(() => rows.map(nextRow))].map((own) =>
    emptyTrace(own, nextBins),
  );
  const reaches = hats.map((hat) => hat.length >> 1);
  taps.fill(0);
  hats.forEach((hat, width) =>
    hat.subarray(reaches[width]).forEach((tap, lag) => (taps[4 * lag + width] = lag === 0 ? tap / 2 : tap)),
  );
  const traceBytes = pointed[1].rows[0].byteOffset - pointed[0].rows[0].byteOffset;
  for (let row = 0; row < count; row++) {
    const output = pointed[0].rows[row].byteOffset;
    call.threeHats(rows[row].byteOffset, length, taps.byteOffset, reaches[1], reaches[2], output, traceBytes);
    for (const trace of [smooth, ...pointed]) measureRow(trace, row, bins);
  }
  for (const trace of [smooth, ...pointed]) measureHead(trace, bins);
  return {
    head,
    rateHz,
    firstSample,
    bins,
    smooth,
    fast,
    pointed,
    novelty: noveltyIn(pointed[1].rows, firstSample, rateHz),
    probe: new Probe(times, sums, fields, head),
    ecg:
      ecg && pointedness(slidingDots(ecg, bell, offset - bellReach, step, length), WIDTHS_SECONDS[0], rateHz),
    channelAt: (channel, at) => signals[channel][offset + at * step],
    lists,
    found,
  };
}

/** The kernel takes the row after the last of `levels` for `usual`. */
function emptyTrace(rows: Signals, nextBins: () => Float32Array): Trace {
  const [sizes, highs, levels] = [rows.map(nextBins), rows.map(nextBins), rows.map(nextBins)];
  return { rows, sizes, highs, levels, usual: nextBins(), topSizes: nextBins(), topHighs: nextBins() };
}

function measureRow({ rows, sizes, highs, levels }: Trace, row: number, bins: Bins): void {
  const { byteOffset, length } = rows[row];
  wavesKernel().call.binSizes(
    byteOffset,
    length,
    bins.size,
    bins.lead,
    sizes[row].byteOffset,
    highs[row].byteOffset,
  );
  noteLevels(levels[row], sizes[row], bins);
}

function measureHead({ sizes, highs, levels, usual, topSizes, topHighs }: Trace, bins: Bins): void {
  const { columnMaxima } = wavesKernel().call;
  columnMaxima(sizes[0].byteOffset, sizes.length, pitchOf(sizes), bins.count, topSizes.byteOffset);
  columnMaxima(highs[0].byteOffset, highs.length, pitchOf(highs), bins.count, topHighs.byteOffset);
  noteMedians(usual, levels, bins);
}

/** Gives one row of `length` after another, each with `gap` before it. */
function cutter(room: Float32Array, length: number, gap: number): () => Float32Array {
  let end = 0;
  return () => room.subarray(end + gap, (end += gap + length));
}

function bellTaps(widthSamples: number): Float32Array {
  const half = Math.ceil(2.5 * widthSamples);
  const bell = Float32Array.from({ length: 2 * half + 1 }, (_, tap) =>
    Math.exp(-0.5 * ((tap - half) / widthSamples) ** 2),
  );
  const total = sum(bell);
  return bell.map((tap) => tap / total);
}

/** A Mexican hat of that standard deviation, which gives the mean under its crown less that under its brim. */
function hatTaps(widthSeconds: number, rateHz: number): Float32Array {
  const half = Math.ceil(3.5 * widthSeconds * rateHz);
  const hat = Float32Array.from({ length: 2 * half + 1 }, (_, tap) => {
    const square = ((tap - half) / rateHz / widthSeconds) ** 2;
    return (1 - square) * Math.exp(-square / 2);
  });
  const level = mean(hat);
  const crown = sum(hat.map((tap) => Math.abs(tap - level))) / 2;
  return hat.map((tap) => (tap - level) / crown);
}

export function pointedness(signal: Float32Array, widthSeconds: number, rateHz: number): Float32Array {
  const hat = hatTaps(widthSeconds, rateHz);
  return applyTaps(signal, hat, hat.length >> 1);
}
