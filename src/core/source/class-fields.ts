/** From a class's events to their fields on the rise and at the peak, and to the background that they stand in. */
import type { Recording } from '../eeg/recording.ts';
import { epochWeights, meanOf } from '../spikes/average.ts';
import { readEpoch, type Signals } from '../spikes/eeg.ts';
import { spatialWhitener } from '../spikes/noise-model.ts';
import {
  alignMarks,
  MARK_REACH_SECONDS,
  type Template,
  templateOf,
  templateSpan,
} from '../spikes/template.ts';
import { argMax, median, sum } from '../stats/descriptive.ts';
import { spreadOut } from '../stats/sampling.ts';
import { lessMean, product, type Voltages } from './dipole-fit.ts';

export interface FieldMoment {
  /** From the peak. */
  seconds: number;
  /** One for each event. */
  fields: Voltages[];
}

export interface ClassFields {
  mean: Template;
  /** How much each event counts. */
  weights: number[];
  rise: FieldMoment;
  peak: FieldMoment;
  /** How many times the mean at the marks, before any alignment, exceeds the same mean away from them. */
  prominence: number;
}

/** A field is measured from the level over one alpha cycle before the discharge, which takes slow waves out. */
const BASELINE_SECONDS = { from: -0.14, to: -0.05 };
const LONGEST_RISE_SECONDS = 0.07;
const BACKGROUND = { pieces: 60, seconds: 1, everySeconds: 0.04 };
/** White noise of this share of the background is assumed on top of it, for the spheres' own error. */
const NOISE_FLOOR = 0.25;

/** Reads the field at a sample, and between two. */
function fieldReader(rateHz: number): (signals: Signals, at: number, peak?: number) => Voltages {
  const [from, to] = [BASELINE_SECONDS.from, BASELINE_SECONDS.to].map((seconds) =>
    Math.round(seconds * rateHz),
  );
  return (signals, at, peak = at) => {
    const [whole, part] = [Math.floor(at), at % 1];
    const field = new Float64Array(signals.length);
    signals.forEach((row, slot) => {
      let level = 0;
      for (let i = peak + from; i < peak + to; i++) level += row[i];
      field[slot] = row[whole] + part * (row[whole + 1] - row[whole]) - level / (to - from);
    });
    return lessMean(field);
  };
}

/** Every sample at which a piece of this length has a field. */
function momentsIn(length: number, rateHz: number, everySeconds: number): number[] {
  const [first, step] = [-BASELINE_SECONDS.from, everySeconds].map((seconds) => Math.ceil(seconds * rateHz));
  return Array.from({ length: Math.floor((length - 2 - first) / step) }, (_, index) => first + index * step);
}

/** From the EEG shortly before the events, which has their state of waking or sleep, and from more of it if they are few. */
export function backgroundWhitener(eeg: Recording, onsets: readonly number[]): (field: Voltages) => Voltages {
  const { rateHz } = eeg.channels[0];
  const length = Math.round(BACKGROUND.seconds * rateHz);
  const each = Math.ceil(BACKGROUND.pieces / onsets.length);
  const ends = onsets.flatMap((onset) =>
    Array.from({ length: each }, (_, index) => {
      const awaySeconds = (1 + (index >> 1)) * BACKGROUND.seconds;
      return index % 2 === 0
        ? onset + BASELINE_SECONDS.to + BACKGROUND.seconds - awaySeconds
        : onset + BACKGROUND.seconds + awaySeconds;
    }),
  );
  const fieldAt = fieldReader(rateHz);
  const pieces = spreadOut(ends, BACKGROUND.pieces).map((end) => {
    const piece = readEpoch(eeg, end, length, 0);
    const fields = momentsIn(length, rateHz, BACKGROUND.everySeconds).map((at) => fieldAt(piece, at));
    return piece.map((_, slot) => Float32Array.from(fields, (field) => field[slot]));
  });
  const rows = spatialWhitener(pieces, NOISE_FLOOR).map((row, slot) =>
    Float64Array.from(row.slice(0, slot + 1)),
  );
  return (field) => field.map((_, slot) => product(rows[slot], field));
}

/** Aligning events would make a peak out of any background, so this takes them as they were marked. */
function prominenceOf(
  eeg: Recording,
  onsets: readonly number[],
  whiten: (field: Voltages) => Voltages,
): number {
  const { rateHz } = eeg.channels[0];
  const half = Math.round(BACKGROUND.seconds * rateHz);
  const marked = meanOf(onsets.map((onset) => readEpoch(eeg, onset, half, half)));
  const fieldAt = fieldReader(rateHz);
  const moments = momentsIn(2 * half, rateHz, 1e-3);
  const sizes = moments.map((at) => Math.hypot(...whiten(fieldAt(marked, at))));
  return (
    Math.max(...sizes.filter((_, index) => Math.abs(moments[index] - half) <= MARK_REACH_SECONDS * rateHz)) /
      median(sizes) || 0
  );
}

/** The last moment before the peak at which the field over all electrodes is half as large. */
function halfWayUp(sizeAt: (at: number) => number, peak: number, rateHz: number): number {
  const half = sizeAt(peak) / 2;
  const before = Array.from({ length: Math.round(LONGEST_RISE_SECONDS * rateHz) }, (_, back) =>
    sizeAt(peak - back),
  );
  const under = before.findIndex((size) => size < half);
  if (under < 0) return peak - argMax(before.map((size) => -size));
  return peak - under + (half - before[under]) / (before[under - 1] - before[under]);
}

export function classFields(
  eeg: Recording,
  names: string[],
  onsets: readonly number[],
  whiten: (field: Voltages) => Voltages,
): ClassFields {
  const { rateHz } = eeg.channels[0];
  const discharges = alignMarks(eeg, onsets);
  const template = templateOf(discharges, names, rateHz);
  const peak = templateSpan(rateHz).before;
  const fieldAt = fieldReader(rateHz);
  const momentAt = (at: number): FieldMoment => ({
    seconds: (at - peak) / rateHz,
    fields: discharges.map(({ epoch }) => fieldAt(epoch, at, peak)),
  });
  const rise = halfWayUp((at) => Math.hypot(...fieldAt(template.waveforms, at, peak)), peak, rateHz);
  return {
    mean: template,
    weights: epochWeights(discharges.map(({ epoch }) => epoch)),
    rise: momentAt(rise),
    peak: momentAt(peak),
    prominence: prominenceOf(eeg, onsets, whiten),
  };
}

export function meanField(fields: readonly Voltages[], weights: readonly number[]): Voltages {
  const [total, field] = [sum(weights), new Float64Array(fields[0].length)];
  fields.forEach((each, event) => {
    for (let slot = 0; slot < field.length; slot++) field[slot] += (weights[event] / total) * each[slot];
  });
  return field;
}
