/** What the background looks like in time and across electrodes, so that it can be made white. */
import { CholeskyDecomposition, inverse, Matrix } from 'ml-matrix';
import { applyTaps } from '../dsp/fir.ts';
import { dot, sum } from '../stats/descriptive.ts';
import type { Signals } from './eeg.ts';
import { type NoiseModel, whitenInTime } from './whitened-filter.ts';

/** How far back the autoregressive model looks: most of an alpha cycle. */
const MEMORY_SECONDS = 0.08;
/**
 * White noise of these shares of the power is assumed on top of what was measured. Without it the filter would
 * rest on the faintest frequencies and patterns, where one discharge differs most from the next.
 */
const TEMPORAL_FLOOR = 0.07;
const SPATIAL_FLOOR = 0.1;

/** `pieces` are short stretches of background. Each counts equally, so that artefacts do not rule the fit. */
export function fitNoise(pieces: readonly Signals[], rateHz: number): NoiseModel {
  const taps = predictionErrorTaps(autocorrelation(pieces, Math.round(MEMORY_SECONDS * rateHz)));
  const white = pieces.map((piece) => piece.map((row) => whitenInTime(row, taps).subarray(taps.length)));
  return { taps, unmixing: spatialWhitener(white, SPATIAL_FLOOR) };
}

function autocorrelation(pieces: readonly Signals[], order: number): Float64Array {
  const total = new Float64Array(order + 1);
  const length = pieces[0][0].length;
  // Cutting a piece off square would leak its slow waves into every frequency.
  const window = Float32Array.from({ length }, (_, i) => Math.sin((Math.PI * (i + 0.5)) / length));
  const tapered = new Float32Array(length);
  pieces.forEach((piece, index) => {
    const row = piece[index % piece.length];
    for (let i = 0; i < length; i++) tapered[i] = row[i] * window[i];
    const lags = applyTaps(tapered, tapered, 0);
    for (let lag = 0; lag <= order && lags[0] > 0; lag++) total[lag] += lags[lag] / lags[0];
  });
  total[0] = total[0] * (1 + TEMPORAL_FLOOR) || 1;
  return total;
}

/** The Levinson–Durbin recursion. */
export function predictionErrorTaps(lags: Float64Array): Float32Array {
  let taps = [1];
  let error = lags[0];
  for (let order = 1; order < lags.length; order++) {
    const reflection = -sum(taps.map((tap, k) => tap * lags[order - k])) / error;
    taps = [...taps, 0].map((tap, k, previous) => tap + reflection * previous[order - k]);
    error *= 1 - reflection ** 2;
  }
  return Float32Array.from(taps.reverse());
}

/** `floor` is the share of the mean power that is added to every row's. */
export function spatialWhitener(pieces: readonly Signals[], floor: number): number[][] {
  const size = pieces[0].length;
  const covariance = Matrix.zeros(size, size);
  for (const piece of pieces) {
    const power = sum(piece.map((row) => dot(row, row))) / size;
    for (let a = 0; a < size && power > 0; a++) {
      for (let b = 0; b <= a; b++) {
        const value = covariance.get(a, b) + dot(piece[a], piece[b]) / power / pieces.length;
        covariance.set(a, b, value).set(b, a, value);
      }
    }
  }
  covariance.add(Matrix.eye(size).mul(floor));
  return inverse(new CholeskyDecomposition(covariance).lowerTriangularMatrix).to2DArray();
}
