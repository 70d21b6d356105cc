/**
 * How each beat differs from the mean one. A fit to one channel cannot tell a stronger pulse from a discharge
 * at the same moment, and takes both. But the pulse varies on all channels together, and only at the beats:
 * so the mixtures of channels are sought that vary more at the beats than between them.
 */
import { CholeskyDecomposition, EigenvalueDecomposition, inverse, Matrix } from 'ml-matrix';
import { butterworth } from '../../dsp/filter-design.ts';
import { filtfilt } from '../../dsp/filtfilt.ts';
import {
  clamp,
  MAD_TO_SD,
  median,
  medianAbsoluteDeviation,
  standardDeviation,
} from '../../stats/descriptive.ts';
import { addScaled, overlapDot } from '../epochs.ts';
import type { BeatEpochs } from './pulse.ts';

/** One measure of every beat, taken at the beat and then at each of the `DECOY_SHIFTS`. */
export type Measure = Float32Array[];

/** As shares of a beat's length. */
const DECOY_SHIFTS = [0.3, 0.44, 0.58, 0.72];
const SHAPE_BAND = { lowHz: 2.5, highHz: 18 };
/** Robust standard deviations at which a value is cut off: beyond them it is a discharge or a blink. */
const LARGEST_DEVIATION = 3.5;
/** A mixture must vary this many times as much at the beats as the best one does at decoys. */
const LEAST_EXCESS = 1.5;
/** Each variation learnt copies 1/beats of the EEG's power into the artefact. */
const BEATS_PER_VARIATION = 20;
const MOST_VARIATIONS = 16;
/**
 * With few beats for their measures, mixtures fit chance and then respond to discharges. So the ridge grows with
 * measures over beats; the factor was chosen on 57 beats of real scalp EEG.
 */
const RIDGE = { least: 0.03, perMeasureAndBeat: 0.5 };
/** Decoys never agree better than this, however they happen to come out. */
const LEAST_CHANCE_RATIO = 1.2;
/** Of the plain standard deviation, for values that are mostly equal. */
const LEAST_SPREAD = 0.3;

/** Each beat's departure from one channel's template in size, in delay, and in both from early to late. */
export function measureBeats({ residual, starts, template }: BeatEpochs, rateHz: number): Measure[] {
  const shape = template.slice();
  filtfilt(butterworth(1, SHAPE_BAND, rateHz), [shape]);
  const slope = shape.map((_, i) => (shape[i + 1] ?? shape[i]) - (shape[i - 1] ?? shape[i]));
  const centre =
    overlapDot(
      shape,
      shape.map((value, i) => value * i),
    ) / overlapDot(shape, shape) || 0;
  const tilted = [shape, slope].map((wave) => wave.map((value, i) => value * (i - centre)));
  return [shape, slope, ...tilted].map((wave) =>
    [0, ...DECOY_SHIFTS].map((shift) =>
      Float32Array.from(starts, (start) =>
        overlapDot(residual.subarray(Math.max(0, start + Math.round(shift * wave.length))), wave),
      ),
    ),
  );
}

/** Scores for every beat, strongest variation first, from each channel's measures. */
export function sharedVariations(channels: readonly Measure[][], beats: readonly number[]): Float32Array[] {
  const byKind = (channels[0] ?? []).flatMap((_, kind) => excessMixtures(channels.map((all) => all[kind])));
  const most = Math.min(MOST_VARIATIONS, Math.floor(beats.length / BEATS_PER_VARIATION));
  const shared = excessMixtures(byKind).map(([atBeats]) => atBeats);
  // A short interval leaves more of the last beat's tail, and fills the heart less.
  const intervals = Float32Array.from(beats, (beat, b) => (b > 0 ? beat - beats[b - 1] : beats[1] - beat));
  return [...shared, intervals].slice(0, most).map((scores) => standardised(scores, scores));
}

/** About its median, in robust standard deviations of `reference`, and cut off. */
function standardised(values: Float32Array, reference: Float32Array): Float32Array {
  const spread = (of: Float32Array): number =>
    Math.max(MAD_TO_SD * medianAbsoluteDeviation(of), LEAST_SPREAD * standardDeviation(of)) || 1;
  const [centre, limit, unit] = [median(values), LARGEST_DEVIATION * spread(values), spread(reference)];
  return values.map((value) => clamp(value - centre, -limit, limit) / unit);
}

function excessMixtures(raw: readonly Measure[]): Measure[] {
  if (raw.length === 0) return [];
  const measures = raw.map((measure) => measure.map((values) => standardised(values, measure[2])));
  const covariances = measures[0].map((_, place) => covariance(measures.map((measure) => measure[place])));
  const [atBeats, ...decoys] = covariances;
  const ridge = Math.max(RIDGE.least, (RIDGE.perMeasureAndBeat * raw.length) / raw[0][0].length);
  const chance = excessOver(decoys[1], decoys.toSpliced(1, 1), ridge)[0].ratio;
  return excessOver(atBeats, decoys, ridge)
    .filter(({ ratio }) => ratio > LEAST_EXCESS * Math.max(LEAST_CHANCE_RATIO, chance))
    .slice(0, MOST_VARIATIONS)
    .map(({ weights }) =>
      covariances.map((_, place) => {
        const mixture = new Float32Array(measures[0][place].length);
        measures.forEach((measure, index) => addScaled(mixture, measure[place], weights[index]));
        return mixture;
      }),
    );
}

function covariance(rows: readonly Float32Array[]): Matrix {
  const matrix = new Matrix(rows.length, rows.length);
  rows.forEach((row, i) => {
    for (let j = 0; j <= i; j++) {
      const value = overlapDot(row, rows[j]) / row.length;
      matrix.set(i, j, value).set(j, i, value);
    }
  });
  return matrix;
}

/** Generalised eigenvectors of a covariance against the mean of others, largest ratio first. */
function excessOver(
  target: Matrix,
  others: readonly Matrix[],
  ridge: number,
): { ratio: number; weights: number[] }[] {
  const noise = others.reduce(
    (total, other) => total.add(Matrix.div(other, others.length)),
    Matrix.eye(target.rows).mul(ridge),
  );
  const whiten = inverse(new CholeskyDecomposition(noise).lowerTriangularMatrix);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
    whiten.mmul(target).mmul(whiten.transpose()),
    { assumeSymmetric: true },
  );
  const mixtures = whiten.transpose().mmul(eigenvectorMatrix);
  return realEigenvalues
    .map((ratio, index) => ({ ratio, weights: mixtures.getColumn(index) }))
    .sort((a, b) => b.ratio - a.ratio);
}
