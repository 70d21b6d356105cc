/** Regresses wire loops that sense head movement out of the EEG (after Masterton et al. 2007). */
import { inverse, Matrix } from 'ml-matrix';
import { butterworth } from '../dsp/filter-design.ts';
import { filtfilt } from '../dsp/filtfilt.ts';
import { sampleRange } from '../eeg/recording.ts';
import { dot, mean } from '../stats/descriptive.ts';
import { addScaled, believedShare, overlapDot } from './epochs.ts';
import type { WorkingCopy } from './working-copy.ts';

/** Windows are twice this long, and each fades into the next. */
const HOP_SECONDS = 6;
const LAGS_SECONDS = [-0.024, -0.012, 0, 0.012, 0.024];
/** The fit is made in this band, where movement is, after flattening the EEG's spectrum. */
const FIT_BAND = { lowHz: 4, highHz: 30 };
const DRIFT_HZ = 0.3;
const MARGIN_SECONDS = 2;
const RIDGE = 1e-4;

export function subtractMotion(
  copy: WorkingCopy,
  loops: readonly number[],
  targets: readonly number[],
  progress: (fraction: number) => void,
): void {
  const hop = Math.round(HOP_SECONDS * copy.rateHz);
  for (const segment of copy.segments) {
    const limits = sampleRange(segment, copy.rateHz);
    let fading: Float32Array[] = [];
    for (let start = limits.start; start < limits.end; start += hop) {
      progress(start / copy.length);
      // The last window reaches back, so that it is as long as the others.
      const end = Math.min(limits.end, start + 2 * hop);
      const first = Math.max(limits.start, end - 2 * hop);
      const signals = copy.read(targets, first, end - first);
      const isLast = end === limits.end;
      const fits = fitted(signals, laggedLoops(copy, loops, first, end, limits), copy.rateHz);
      signals.forEach((signal, slot) => {
        const values = signal.subarray(start - first, isLast ? undefined : start - first + hop);
        const fit = fits[slot].subarray(start - first);
        for (let i = 0; i < values.length; i++) {
          const old = fading[slot] && i < hop ? Math.cos((Math.PI * i) / (2 * hop)) ** 2 : 0;
          values[i] -= old > 0 ? old * fading[slot][i] + (1 - old) * fit[i] : fit[i];
        }
        copy.write(targets[slot], start, values);
      });
      if (isLast) break;
      fading = fits.map((fit) => fit.subarray(hop));
    }
  }
}

function laggedLoops(
  copy: WorkingCopy,
  loops: readonly number[],
  first: number,
  end: number,
  limits: { start: number; end: number },
): Float32Array[] {
  const margin = Math.round(MARGIN_SECONDS * copy.rateHz);
  const from = Math.max(limits.start, first - margin);
  const signals = copy.read(loops, from, Math.min(limits.end, end + margin) - from);
  filtfilt(butterworth(2, { lowHz: DRIFT_HZ }, copy.rateHz), signals);
  return signals.flatMap((signal) =>
    LAGS_SECONDS.map((lag) => {
      const offset = first - from + Math.round(lag * copy.rateHz);
      return new Float32Array(end - first).map((_, i) => signal[offset + i] ?? 0);
    }),
  );
}

/** The part of each signal that the regressors explain, scaled down where chance would explain as much. */
function fitted(
  signals: readonly Float32Array[],
  regressors: Float32Array[],
  rateHz: number,
): Float32Array[] {
  const [xs, ys] = [regressors, signals].map((group) => group.map((signal) => signal.slice()));
  filtfilt(butterworth(1, FIT_BAND, rateHz), [...xs, ...ys]);
  const gram = new Matrix(xs.map((a) => xs.map((b) => overlapDot(a, b))));
  const solver = inverse(gram.add(Matrix.eye(xs.length).mul(RIDGE * mean(gram.diag()) + 1e-9)));
  // EEG in the band has about this many independent values.
  const degrees = (signals[0].length / rateHz) * (FIT_BAND.highHz - FIT_BAND.lowHz);
  return ys.map((y) => {
    const products = xs.map((x) => overlapDot(x, y));
    const weights = solver.mmul(Matrix.columnVector(products)).to1DArray();
    const explained = dot(weights, products);
    const chance = ((overlapDot(y, y) - explained) * xs.length) / Math.max(1, degrees - xs.length);
    const share = degrees > 2 * xs.length ? believedShare(explained, chance) : 0;
    const fit = new Float32Array(y.length);
    regressors.forEach((regressor, index) => addScaled(fit, regressor, share * weights[index]));
    return fit;
  });
}
