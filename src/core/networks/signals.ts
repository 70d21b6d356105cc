/** From a recording to the epochs that links are measured in. An epoch is known by its first sample. */
import { MAINS_HZ, notch } from '../dsp/filter-design.ts';
import { hilbertTransforms } from '../dsp/hilbert.ts';
import { averageReferenced, butterworthWithin, filtered, HIGHEST_EDGE_SHARE } from '../eeg/derived.ts';
import { allChannels, type Recording } from '../eeg/recording.ts';
import { scalpEeg } from '../eeg/scalp.ts';
import { release } from '../release.ts';
import type { Epoch, EpochShape } from './coupling.ts';
import { epochLength, type MeasureName, MEASURES } from './measures.ts';

/** Lag zero is one sample wide, so faster recordings are brought near the thesis's 200 Hz. */
const HIGHEST_RATE_HZ = 256;
const FILTER_ORDER = 3;
/** Each epoch's Hilbert transform sees this much on each side, faded out, whatever block it is read in. */
const HILBERT_MARGIN_SECONDS = 1;
/** Epochs are read together while they are this close, which saves filter margins, and up to this extent. */
const LARGEST_SKIP_SECONDS = 15;
const LONGEST_READ_SECONDS = 120;

export interface EpochRequest {
  measure: MeasureName;
  /** In order, and within one read. */
  starts: number[];
}

export function networkChannels(recording: Recording): Recording {
  return scalpEeg(recording, HIGHEST_RATE_HZ);
}

export function shapeOf(eeg: Recording, measure: MeasureName): EpochShape {
  return { measure, channels: eeg.channels.length, rateHz: eeg.channels[0].rateHz };
}

/**
 * Against the average, in a measure's band. The notches are beyond the thesis: hum reaches each electrode at its
 * own phase, so a few µV of it pass for lagged coupling. Every recording gets both, which keeps them comparable.
 */
export function inBandOf(eeg: Recording, measure: MeasureName): Recording {
  return filtered(averageReferenced(eeg), (rateHz) => [
    ...butterworthWithin(FILTER_ORDER, MEASURES[measure], rateHz),
    ...MAINS_HZ.filter((hz) => hz < HIGHEST_EDGE_SHARE * rateHz).flatMap((hz) => notch(hz, rateHz)),
  ]);
}

/** Cuts epochs, in order, into reads. */
export function requestsFor({ measure, rateHz }: EpochShape, starts: readonly number[]): EpochRequest[] {
  const groups: number[][] = [];
  for (const start of starts) {
    const group = groups.at(-1);
    const joins =
      group &&
      start - group[0] < LONGEST_READ_SECONDS * rateHz &&
      start - group.at(-1)! < LARGEST_SKIP_SECONDS * rateHz;
    if (joins) group.push(start);
    else groups.push([start]);
  }
  return groups.map((group) => ({ measure, starts: group }));
}

/** `eeg` is the result of `networkChannels`. */
export function readEpochs(eeg: Recording, { measure, starts }: EpochRequest): Epoch[] {
  const { rateHz } = eeg.channels[0];
  const length = epochLength(measure, rateHz);
  const margin = measure === 'cc' ? 0 : Math.round(HILBERT_MARGIN_SECONDS * rateHz);
  const signals = inBandOf(eeg, measure).read(
    allChannels(eeg),
    starts[0] - margin,
    starts.at(-1)! - starts[0] + length + 2 * margin,
  );
  const fade = Float32Array.from(
    { length: margin },
    (_, step) => Math.sin((Math.PI * step) / 2 / margin) ** 2,
  );
  const epochs = starts.map((start) => {
    const windows = signals.map((signal) =>
      signal.subarray(start - starts[0], start - starts[0] + length + 2 * margin),
    );
    const turned = measure === 'cc' ? [] : hilbertTransforms(windows.map((samples) => faded(samples, fade)));
    const rows = [...windows, ...turned];
    const epoch = new Float32Array(rows.length * length);
    rows.forEach((row, index) => epoch.set(row.subarray(margin, margin + length), index * length));
    return epoch;
  });
  release(...signals);
  return epochs;
}

/** A copy whose margins fade out, and are zero where they reach into a gap. */
function faded(samples: Float32Array, fade: Float32Array): Float32Array {
  const copy = samples.slice();
  for (let head = 0, tail = copy.length - 1; head < fade.length; head++, tail--) {
    copy[head] = copy[head] * fade[head] || 0;
    copy[tail] = copy[tail] * fade[head] || 0;
  }
  return copy;
}
