/** One block of EEG in the forms that waves are found and measured in. */
import { butterworth } from '../../dsp/filter-design.ts';
import { filtfilt } from '../../dsp/filtfilt.ts';
import { applyTaps } from '../../dsp/fir.ts';
import { mix } from '../../dsp/mix.ts';
import { slidingDots } from '../../dsp/sliding-dots.ts';
import type { EegBlock } from '../../eeg/eeg-block.ts';
import { mean, sum } from '../../stats/descriptive.ts';
import type { Signals } from '../eeg.ts';
import type { Head } from './head.ts';
import { type Novelty, noveltyIn } from './novelty.ts';
import { type Bins, binsOf, levelsOf, medianLevels, sizesOf } from './levels.ts';

/** Mexican hats that suit a spike, a sharp wave and a blunt discharge. */
export const WIDTHS_SECONDS = [0.012, 0.024, 0.048];
const LOW_HZ = 1;
/** Shapes are read from every second sample where that leaves this rate. */
const LEAST_WORKING_HZ = 100;
/** A Gaussian of this width halves 38 Hz. Shapes are read from what it passes, and muscle from the rest. */
const SMOOTHING_SECONDS = 0.005;

/** A row for each electrode, and in each bin its size, its highest sample and the size of its background. */
export interface Trace {
  rows: Signals;
  sizes: Float32Array[];
  highs: Float32Array[];
  levels: Float32Array[];
  /** The median level over the head. */
  usual: Float32Array;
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
  /** The ECG's pointedness at the narrowest width. */
  ecg?: Float32Array;
  /** One of the block's own channels at the working rate. */
  channelAt(channel: number, at: number): number;
}

/** `ecg` has the samples of the block's signals. */
export function tracesOf({ signals, block, layout }: EegBlock, head: Head, ecg?: Float32Array): Traces {
  const step = Math.max(1, Math.floor(layout.rateHz / LEAST_WORKING_HZ));
  const rateHz = layout.rateHz / step;
  const firstSample = Math.ceil(block.readStart / step);
  const offset = firstSample * step - block.readStart;
  const length = Math.ceil((signals[0].length - offset) / step);
  const bell = bellTaps(SMOOTHING_SECONDS * layout.rateHz);
  const smoothed = (signal: Float32Array): Float32Array =>
    slidingDots(signal, bell, offset - (bell.length - 1) / 2, step, length);

  const electrodes = head.fromPairs ? mix(signals, head.fromPairs) : signals;
  const rows = electrodes.map(smoothed);
  const fast = electrodes.map((signal, row) => remainder(signal, offset, step, rows[row]));
  filtfilt(butterworth(2, { lowHz: LOW_HZ }, rateHz), rows);
  const bins = binsOf(firstSample, length, rateHz);
  const traceOf = (some: Signals): Trace => {
    const measured = some.map((row) => sizesOf(row, bins));
    const sizes = measured.map((one) => one.sizes);
    const levels = sizes.map((row) => levelsOf(row, bins));
    return {
      rows: some,
      sizes,
      highs: measured.map((one) => one.highs),
      levels,
      usual: medianLevels(levels, bins),
    };
  };
  const pointed = WIDTHS_SECONDS.map((width) => traceOf(rows.map((row) => pointedness(row, width, rateHz))));
  return {
    head,
    rateHz,
    firstSample,
    bins,
    smooth: traceOf(rows),
    fast,
    pointed,
    novelty: noveltyIn(pointed[1].rows, firstSample, rateHz),
    ecg: ecg && pointedness(smoothed(ecg), WIDTHS_SECONDS[0], rateHz),
    channelAt: (channel, at) => signals[channel][offset + at * step],
  };
}

function remainder(signal: Float32Array, offset: number, step: number, smooth: Float32Array): Float32Array {
  const left = new Float32Array(smooth.length);
  for (let at = 0; at < left.length; at++) left[at] = signal[offset + at * step] - smooth[at];
  return left;
}

function bellTaps(widthSamples: number): Float32Array {
  const half = Math.ceil(2.5 * widthSamples);
  const bell = Float32Array.from({ length: 2 * half + 1 }, (_, tap) =>
    Math.exp(-0.5 * ((tap - half) / widthSamples) ** 2),
  );
  const total = sum(bell);
  return bell.map((tap) => tap / total);
}

/** The response to a Mexican hat of that standard deviation: the mean under its crown less that under its brim. */
export function pointedness(signal: Float32Array, widthSeconds: number, rateHz: number): Float32Array {
  const half = Math.ceil(3.5 * widthSeconds * rateHz);
  const hat = Float32Array.from({ length: 2 * half + 1 }, (_, tap) => {
    const square = ((tap - half) / rateHz / widthSeconds) ** 2;
    return (1 - square) * Math.exp(-square / 2);
  });
  const level = mean(hat);
  const crown = sum(hat.map((tap) => Math.abs(tap - level))) / 2;
  return applyTaps(
    signal,
    hat.map((tap) => (tap - level) / crown),
    half,
  );
}
