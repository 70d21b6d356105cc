/** A short description of each event in which the background is white, so that distances mean what they say. */
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { mix } from '../../dsp/mix.ts';
import { argMax, dot, sum } from '../../stats/descriptive.ts';
import { type Signals, spread } from '../eeg.ts';
import { fitNoise, whitenInTime } from '../noise-model.ts';
import { BEFORE, LENGTH, type RawEvent, REACH, SORT_RATE_HZ } from './epochs.ts';

/** Time courses on which each channel is projected. */
const COURSES = 3;
const EVENTS_FOR_FIT = 200;

/** An event's unit vector at each of its possible alignments, and the one in use. */
export interface Signature {
  byShift: Float32Array[];
  shift: number;
}

export function vectorOf({ byShift, shift }: Signature): Float32Array {
  return byShift[shift];
}

/** The leading eigenvectors of the vectors' second moments. */
export function principalAxes(vectors: readonly Float32Array[], count: number): number[][] {
  const columns = Array.from(vectors[0], (_, i) => Float32Array.from(vectors, (vector) => vector[i]));
  const moments = Matrix.zeros(columns.length, columns.length);
  columns.forEach((a, i) =>
    columns.slice(0, i + 1).forEach((b, j) => {
      const moment = dot(a, b);
      moments.set(i, j, moment).set(j, i, moment);
    }),
  );
  const { eigenvectorMatrix } = new EigenvalueDecomposition(moments, { assumeSymmetric: true });
  return eigenvectorMatrix.transpose().to2DArray().reverse().slice(0, count);
}

export function unit(vector: Float32Array): Float32Array {
  const length = Math.sqrt(dot(vector, vector)) || 1;
  return vector.map((value) => value / length);
}

/** Fits the description to these events, and gives the function that applies it to any. */
export function signatureMaker(
  events: readonly RawEvent[],
  rows: readonly number[],
): (event: RawEvent) => Signature {
  const sample = spread(events, EVENTS_FOR_FIT);
  const chosen = (signals: Signals): Signals => rows.map((row) => signals[row]);
  const { taps, unmixing } = fitNoise(
    sample.map(({ background }) => chosen(background)),
    SORT_RATE_HZ,
  );
  const mixtures = unmixing.map((weights) => [...weights.entries()].filter(([, weight]) => weight !== 0));
  const whiten = ({ wide }: RawEvent): { white: Signals; shift: number } => {
    const unmixed = mix(chosen(wide), mixtures);
    const powers = Array.from({ length: 2 * REACH + 1 }, (_, shift) =>
      sum(unmixed.map((row) => row[BEFORE + shift] ** 2)),
    );
    return { white: unmixed.map((row) => whitenInTime(row, taps)), shift: argMax(powers) };
  };

  const courses = principalAxes(
    sample.map(whiten).flatMap(({ white, shift }) => {
      const size = Math.sqrt(sum(white.map((row) => dot(row, row)))) || 1;
      return white.map((row) =>
        row.slice(shift, shift + LENGTH).map((value, i) => (value * emphasis(i)) / size),
      );
    }),
    COURSES,
  ).map((course) => Float32Array.from(course));

  return (event) => {
    const { white, shift } = whiten(event);
    const byShift = Array.from({ length: 2 * REACH + 1 }, (_, start) => {
      const vector = new Float32Array(white.length * courses.length);
      white.forEach((row, channel) => {
        const window = row.subarray(start, start + LENGTH);
        courses.forEach((course, k) => (vector[channel * courses.length + k] = dot(course, window)));
      });
      return unit(vector);
    });
    return { byShift, shift };
  };
}

/** Draws the time courses towards the peak, where the discharge is and the background counts least. */
function emphasis(sample: number): number {
  return Math.exp(-0.5 * ((sample - BEFORE) / BEFORE) ** 2);
}
