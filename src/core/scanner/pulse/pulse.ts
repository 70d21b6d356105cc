/** The pulse artefact of one channel. */
import { inBand } from '../../dsp/band-power.ts';
import { clamp, dot, quantile, sum } from '../../stats/descriptive.ts';
import {
  addScaled,
  believedShare,
  meanRow,
  neighbourMeans,
  overlapDot,
  quietWeights,
  regress,
  type Rows,
} from '../epochs.ts';

export const PULSE_METHODS = ['adaptive', 'average', 'components'] as const;

export interface PulseSettings {
  /** R peaks, in seconds. */
  beats: readonly number[];
  rateHz: number;
  method: (typeof PULSE_METHODS)[number];
  averagedBeats: number;
  /** For the adaptive method: ways in which beats differ, each with a score for every beat. */
  variations: readonly ArrayLike<number>[];
}

/** A channel cut into beats, each from just before its R peak to just before the next. */
export interface BeatEpochs {
  /** The channel, high-passed, less what has been subtracted so far. The rows are views of it. */
  residual: Float32Array;
  starts: number[];
  rows: Rows;
  /** The same beats for as long as a pulse rings, so at a quick rate they overlap. */
  wholes: Rows;
  weights: number[];
  template: Float32Array;
}

const LEAD_SECONDS = 0.08;
const RINGING_SECONDS = 0.85;
const OVERLAP_ROUNDS = 4;
/** Under 1, since a sample that two beats share is corrected twice. */
const OVERLAP_STEP = 0.85;
const LONGEST_EPOCH_SECONDS = 1.6;
/** Well under any heart rate. It only keeps drift out of the templates; the EEG is not high-passed. */
const DRIFT_HZ = 0.3;
/** Niazy et al. (2005) fit the mean and three or four components. */
const COMPONENTS = 3;
const POWER_ITERATIONS = 12;
/** An epoch is no longer than nearly all intervals, and beats overlap when a tenth of them are short. */
const INTERVAL_QUANTILES = { long: 0.98, short: 0.1 };
/** The two sliding averages of the adaptive method, in units of `averagedBeats`. */
const WINDOW_SCALES = [4, 1];
/** A beat that makes up more of a fit than this has too few others to be predicted from. */
const MOST_LEVERAGE = 0.5;

function withoutDrift(signal: Float32Array, rateHz: number): Float32Array {
  return inBand([signal], 2, { lowHz: DRIFT_HZ }, rateHz)[0];
}

/** Cuts a channel into beats and subtracts their mean from each. */
export function beatEpochs(signal: Float32Array, beats: readonly number[], rateHz: number): BeatEpochs {
  const residual = withoutDrift(signal, rateHz);
  const starts = beats.map((beat) => Math.round((beat - LEAD_SECONDS) * rateHz));
  const intervals = starts.slice(1).map((start, index) => start - starts[index]);
  const longest = Math.round(
    Math.min(LONGEST_EPOCH_SECONDS * rateHz, quantile(intervals, INTERVAL_QUANTILES.long)),
  );
  const rows = starts.map((start, index) =>
    start < 0
      ? new Float32Array()
      : residual.subarray(start, start + Math.min(longest, intervals[index] ?? longest)),
  );
  const rough = meanRow(rows);
  const weights = quietWeights(
    rows.map((row) => {
      let misfit = 0;
      for (let i = 0; i < row.length; i++) misfit += (row[i] - rough[i]) ** 2;
      return misfit / (row.length || 1);
    }),
  );
  const template = regress(rows, weights);
  for (const row of rows) addScaled(row, template, -1);
  const reach = Math.round(RINGING_SECONDS * rateHz);
  if (quantile(intervals, INTERVAL_QUANTILES.short) >= reach)
    return { residual, starts, rows, wholes: rows, weights, template };
  const wholes = rows.map((row, b) =>
    row.length > 0 ? residual.subarray(starts[b], starts[b] + reach) : row,
  );
  subtractOverlaps(wholes, weights);
  return { residual, starts, rows, wholes, weights, template };
}

/** At a quick rate one pulse rings on into the next, at a lag that changes with every interval. */
function subtractOverlaps(wholes: Rows, weights: readonly number[]): void {
  for (let round = 0; round < OVERLAP_ROUNDS; round++) {
    const left = regress(wholes, weights);
    for (const whole of wholes) addScaled(whole, left, -OVERLAP_STEP);
  }
}

export function pulseArtefact(signal: Float32Array, settings: PulseSettings): Float32Array {
  const { beats, rateHz, method, averagedBeats } = settings;
  const { residual, rows, wholes, weights } = beatEpochs(signal, beats, rateHz);
  if (method === 'components') subtractComponents(rows);
  else if (method === 'average') subtractNeighbours(rows, weights, averagedBeats, 1);
  else {
    for (const scores of settings.variations) subtractVariation(wholes, weights, scores);
    for (const scale of WINDOW_SCALES) subtractNeighbours(rows, weights, scale * averagedBeats);
  }
  const artefact = withoutDrift(signal, rateHz);
  addScaled(artefact, residual, -1);
  return artefact;
}

/** Without a `share`, takes as much of the neighbours' mean as helps to predict each beat. */
function subtractNeighbours(rows: Rows, weights: readonly number[], count: number, share?: number): void {
  const means = neighbourMeans(rows, weights, count);
  const total = (others: Rows): number =>
    sum(means.map((mean, b) => weights[b] * overlapDot(mean, others[b])));
  const used = share ?? clamp(total(rows) / total(means) || 0, 0, 1);
  rows.forEach((row, b) => addScaled(row, means[b], -used));
}

/** Learns from the other beats what the scores do to this channel's waveform, and subtracts that from each. */
function subtractVariation(rows: Rows, weights: readonly number[], scores: ArrayLike<number>): void {
  const waveform = regress(rows, weights, scores);
  let [noise, energy] = [0, 1e-9];
  rows.forEach((row, b) => {
    noise += (weights[b] * scores[b]) ** 2 * overlapDot(row, row);
    energy += weights[b] * scores[b] ** 2;
  });
  const share = believedShare(dot(waveform, waveform), noise / energy ** 2);
  if (share === 0) return;
  rows.forEach((row, b) => {
    // This much of the waveform's fit is the beat itself, with any discharge in it, and is given back.
    const leverage = Math.min(MOST_LEVERAGE, (weights[b] * scores[b] ** 2) / energy);
    addScaled(row, row, (share * leverage) / (1 - leverage));
    addScaled(row, waveform, (-share * scores[b]) / (1 - leverage));
  });
}

/** The optimal basis set: each beat's own fit of the channel's first principal components. */
function subtractComponents(rows: Rows): void {
  const even = rows.map(() => 1);
  for (let component = 0; component < COMPONENTS; component++) {
    let scores = rows.map((_, b) => Math.sin(b * b + component));
    let waveform = regress(rows, even, scores);
    for (let round = 0; round < POWER_ITERATIONS; round++) {
      waveform = regress(rows, even, scores);
      const energy = dot(waveform, waveform) || 1;
      scores = rows.map((row) => overlapDot(row, waveform) / energy);
    }
    rows.forEach((row, b) => addScaled(row, waveform, -scores[b]));
  }
}
