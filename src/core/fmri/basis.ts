/** The canonical haemodynamic response with its time and dispersion derivatives (Friston et al. 1998). */
import { dot, sum } from '../stats/descriptive.ts';
import { logGamma } from '../stats/distributions.ts';

export const BINS_PER_SCAN = 16;
export const SAMPLED_BIN = 7;
/** How far into each volume the design is sampled. */
export const SAMPLED_SHARE = SAMPLED_BIN / BINS_PER_SCAN;
export const RESPONSE_SECONDS = 32;
export const BASIS_NAMES = ['response', 'time derivative', 'dispersion derivative'];

const PEAK_DELAY_SECONDS = 6;
const UNDERSHOOT_DELAY_SECONDS = 16;
const PEAK_TO_UNDERSHOOT = 6;
const TIME_STEP_SECONDS = 1;
const DISPERSION_STEP = 0.01;

function gammaDensity(t: number, shape: number, scale: number): number {
  return t <= 0 ? 0 : Math.exp((shape - 1) * Math.log(t / scale) - t / scale - logGamma(shape)) / scale;
}

/** Sums to 1. */
function response(binSeconds: number, lagSeconds: number, dispersion: number): Float64Array {
  const curve = new Float64Array(Math.floor(RESPONSE_SECONDS / binSeconds) + 1).map((_, bin) => {
    const t = bin * binSeconds - lagSeconds;
    const undershoot = gammaDensity(t, UNDERSHOOT_DELAY_SECONDS, 1) / PEAK_TO_UNDERSHOOT;
    return gammaDensity(t, PEAK_DELAY_SECONDS / dispersion, dispersion) - undershoot;
  });
  const total = sum(curve);
  return curve.map((value) => value / total);
}

export function basisFunctions(binSeconds: number): Float64Array[] {
  const canonical = response(binSeconds, 0, 1);
  const change = (other: Float64Array, step: number): Float64Array =>
    canonical.map((value, bin) => (value - other[bin]) / step);
  return orthogonalise([
    canonical,
    change(response(binSeconds, TIME_STEP_SECONDS, 1), TIME_STEP_SECONDS),
    change(response(binSeconds, 0, 1 + DISPERSION_STEP), DISPERSION_STEP),
  ]);
}

/** Gram–Schmidt in place, without centring or scaling. Rows from `length` on are carried along but do not count. */
export function orthogonalise(columns: Float64Array[], length = columns[0].length): Float64Array[] {
  columns.forEach((column, index) => {
    for (const earlier of columns.slice(0, index)) {
      const counted = earlier.subarray(0, length);
      const share = dot(counted, column) / dot(counted, counted) || 0;
      for (let row = 0; row < column.length; row++) column[row] -= share * earlier[row];
    }
  });
  return columns;
}
