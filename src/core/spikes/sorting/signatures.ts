/** A short description of each event in which the background is white, so that distances mean what they say. */
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { applyTapsToEach } from '../../dsp/fir.ts';
import { meanProducts, mix, type Mixture } from '../../dsp/mix.ts';
import { reusingSamples } from '../../release.ts';
import { argMax, median, sum } from '../../stats/descriptive.ts';
import { energyOf } from '../average.ts';
import { spreadOut } from '../../stats/sampling.ts';
import { cut, rowsOf, type Signals } from '../eeg.ts';
import { fitNoise, spatialWhitener } from '../noise-model.ts';
import { BEFORE, LENGTH, type RawEvent, REACH, SORT_RATE_HZ } from './epochs.ts';

/** Time courses on which each channel is projected. */
const COURSES = 3;
const EVENTS_FOR_FIT = 300;
const SHIFTS = 2 * REACH + 1;
/** Samples of an event's background at which it is described as if an event began there. */
const QUIET_STARTS = [10, 16, 22, 28, 34, 40, 46, 52];
/** A stretch of background counts for at most this many usual ones. */
const MOST_QUIET_ENERGY = 6;

/** An event's unit vector at each of its possible alignments, and the one in use. */
export interface WaveformSignature {
  byShift: Float32Array[];
  /** Each vector's length before it was scaled to 1. */
  lengths: number[];
  shift: number;
}

export function vectorOf({ byShift, shift }: WaveformSignature): Float32Array {
  return byShift[shift];
}

/** The leading eigenvectors of the vectors' second moments. */
export function principalAxes(vectors: readonly Float32Array[], count: number): number[][] {
  const columns = Array.from(vectors[0], (_, i) => new Float32Array(vectors.map((vector) => vector[i])));
  const moments = new Matrix(meanProducts(columns));
  const { eigenvectorMatrix } = new EigenvalueDecomposition(moments, { assumeSymmetric: true });
  return eigenvectorMatrix.transpose().to2DArray().reverse().slice(0, count);
}

/** Fits the description to these events, and gives the function that applies it to any. */
export function signatureMaker(
  events: readonly RawEvent[],
  rows: readonly number[],
): (event: RawEvent) => WaveformSignature {
  const sample = spreadOut(events, EVENTS_FOR_FIT);
  const chosen = (signals: Signals): Signals => rows.map((row) => signals[row]);
  const { taps, unmixing } = fitNoise(
    sample.map(({ background }) => chosen(background)),
    SORT_RATE_HZ,
  );
  const mixtures = mixturesOf(unmixing);
  const unmix = (signals: Signals): Signals => mix(chosen(signals), mixtures);
  const inTime = (signals: Signals): Signals => applyTapsToEach(signals, taps, taps.length - 1);

  const courses = coursesOf(
    sample
      .map(({ wide }) => unmix(wide))
      .map((unmixed) => cut(inTime(unmixed), loudestShift(unmixed), LENGTH)),
  );
  const amountsIn = (white: Signals): Signals => {
    const byCourse = courses.map((course) => applyTapsToEach(white, course, 0));
    return white.flatMap((_, row) => byCourse.map((amounts) => amounts[row]));
  };
  const whitening = mixturesOf(
    amountWhitener(sample.map(({ background }) => amountsIn(inTime(unmix(background))))),
  );

  const signatureOf = ({ wide }: RawEvent): WaveformSignature => {
    const unmixed = unmix(wide);
    const amounts = mix(cut(amountsIn(inTime(unmixed)), 0, SHIFTS), whitening);
    const all = new Float32Array(SHIFTS * amounts.length);
    amounts.forEach((row, at) => row.forEach((amount, shift) => (all[shift * amounts.length + at] = amount)));
    const byShift = rowsOf(all, SHIFTS);
    const lengths = byShift.map((vector) => Math.sqrt(energyOf(vector)));
    for (let at = 0; at < all.length; at++) all[at] /= lengths[Math.floor(at / amounts.length)] || 1;
    return { byShift, lengths, shift: loudestShift(unmixed) };
  };
  return (event) => reusingSamples(() => signatureOf(event));
}

function mixturesOf(weights: readonly number[][]): Mixture[] {
  return weights.map((row) => [...row.entries()].filter(([, weight]) => weight !== 0));
}

function loudestShift(signals: Signals): number {
  return argMax(
    Array.from({ length: SHIFTS }, (_, shift) => sum(signals.map((row) => row[BEFORE + shift] ** 2))),
  );
}

/** The events' main time courses, drawn towards the peak, where the background counts least. */
function coursesOf(epochs: readonly Signals[]): Float32Array[] {
  const emphasis = Array.from({ length: LENGTH }, (_, at) => Math.exp(-0.5 * ((at - BEFORE) / BEFORE) ** 2));
  const rows = epochs.flatMap((epoch) => {
    const size = Math.sqrt(sum(epoch.map(energyOf))) || 1;
    return epoch.map((row) => row.map((value, at) => (value * emphasis[at]) / size));
  });
  return principalAxes(rows, COURSES).map((course) => Float32Array.from(course));
}

/**
 * A second whitening, of the amounts themselves. A rhythm has a place as well as a frequency, and comes and
 * goes; where it is left strong, events sort by the phase of the alpha under them.
 */
function amountWhitener(backgrounds: readonly Signals[]): number[][] {
  const vectors = backgrounds.flatMap((amounts) =>
    QUIET_STARTS.map((start) => new Float32Array(amounts.map((row) => row[start]))),
  );
  const most = MOST_QUIET_ENERGY * median(vectors.map(energyOf));
  const scales = vectors.map((vector) => Math.min(1, Math.sqrt(most / energyOf(vector))) || 0);
  const columns = Array.from(
    vectors[0],
    (_, i) => new Float32Array(vectors.map((vector, n) => scales[n] * vector[i])),
  );
  // The fewer the samples against the dimensions, the less their covariance is believed.
  return spatialWhitener([columns], 0.2 + (4 * columns.length) / vectors.length);
}
