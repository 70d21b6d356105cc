/** How unlike the background's own fields a wave's field is. A high wave of alpha has the field of the rest. */
import { meanProducts } from '../../dsp/mix.ts';
import type { Signals } from '../eeg.ts';

/** Each stretch of the time line is judged against itself and as much again on each side. */
const STRETCH_SECONDS = 14;
const SAMPLES = 200;
/** This share of white noise is assumed, so that a pattern that was merely not sampled is not taken for new. */
const FLOOR = 0.15;

/** The log of a field's Mahalanobis distance over the background's usual one, whatever their sizes. */
export type Novelty = (field: Float32Array, at: number) => number;

/** Quick when it is asked in time order. */
export function noveltyIn(rows: Signals, firstSample: number, rateHz: number): Novelty {
  const size = rows.length;
  const length = Math.round(STRETCH_SECONDS * rateHz);
  const factor = new Float64Array(size * size);
  const [frame, solved] = [new Float32Array(size), new Float64Array(size)];
  let [current, usual] = [-1, 1];

  const samples = rows.map(() => new Float32Array(SAMPLES));
  const distance = (field: Float32Array): number => {
    let squares = 0;
    let energy = 0;
    for (let row = 0; row < size; row++) {
      let rest = field[row];
      for (let other = 0; other < row; other++) rest -= factor[row * size + other] * solved[other];
      solved[row] = rest / factor[row * size + row];
      squares += solved[row] ** 2;
      energy += field[row] ** 2;
    }
    return squares / energy;
  };
  const learn = (stretch: number): void => {
    const from = Math.max(0, (stretch - 1) * length - firstSample);
    const step = (Math.min(rows[0].length, (stretch + 2) * length - firstSample) - from) / SAMPLES;
    for (let sample = 0; sample < SAMPLES; sample++)
      noteField(samples, sample, rows, from + Math.floor(sample * step));
    meanProducts(samples).forEach((products, row) => factor.set(products, row * size));
    for (let row = 0; row < size; row++) factor[row * size + row] += FLOOR / size;
    choleskyInPlace(factor, size);
    // The mean distance of the samples themselves is the size less what the floor explains.
    usual = size;
    for (let row = 0; row < size; row++)
      usual -= (FLOOR / size) * distance(frame.fill(0).fill(1, row, row + 1));
    current = stretch;
  };
  return (field, at) => {
    const stretch = Math.floor((firstSample + at) / length);
    if (stretch !== current) learn(stretch);
    return Math.log(distance(field) / Math.max(usual, 0.5));
  };
}

/** Scaled to a length of 1. */
function noteField(samples: Signals, sample: number, rows: Signals, at: number): void {
  let energy = 0;
  for (let row = 0; row < rows.length; row++) energy += rows[row][at] ** 2;
  const scale = energy > 0 ? 1 / Math.sqrt(energy) : 0;
  for (let row = 0; row < rows.length; row++) samples[row][sample] = scale * rows[row][at];
}

/** On the lower triangle. A matrix library's copies would cost more than the whole scan of a stretch. */
function choleskyInPlace(matrix: Float64Array, size: number): void {
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      let rest = matrix[row * size + column];
      for (let k = 0; k < column; k++) rest -= matrix[row * size + k] * matrix[column * size + k];
      matrix[row * size + column] = row === column ? Math.sqrt(rest) : rest / matrix[column * size + column];
    }
  }
}
