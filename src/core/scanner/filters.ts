/** The filters through which scanner EEG is thinned, and read between its samples. */
import { SincFilter } from '../dsp/sinc-filter.ts';

/**
 * An artefact a thousand times the EEG's size needs about 90 dB of rejection, far more than resampling
 * usually has. This is the steepness of the window exp(β(√(1 − x²) − 1)), a close relative of Kaiser's.
 */
const WINDOW_BETA = 8.6;
/** Places between two samples of the slower rate. */
const TIME_RESOLUTION = 4096;

function steepFilter(
  cutoff: number,
  reach: number,
  phases = Math.ceil(TIME_RESOLUTION * 2 * cutoff),
): SincFilter {
  return new SincFilter({
    cutoff,
    halfWidth: Math.ceil(reach),
    window: (share) => Math.exp(WINDOW_BETA * (Math.sqrt(1 - share ** 2) - 1)),
    phases,
  });
}

/** Exact for anything below 0.42 of the sampling rate. The scanner kernel is written for this reach and bank. */
export const INTERPOLATOR = steepFilter(0.5, 19, 128);

/** The low-pass is −6 dB at this share of the slower rate: 90 Hz at 250 Hz, and flat to 70 Hz. */
export const LOW_PASS_SHARE = 0.36;
/** How far the low-pass reaches, in samples of the slower rate. */
export const LOW_PASS_REACH = 14;

const lowPasses = new Map<number, SincFilter>();

/** The filter through which a channel at `fromHz` is read at `toHz`. */
export function lowPassFor(fromHz: number, toHz: number): SincFilter {
  const stretch = Math.max(1, fromHz / toHz);
  const filter = lowPasses.get(stretch) ?? steepFilter(LOW_PASS_SHARE / stretch, LOW_PASS_REACH * stretch);
  lowPasses.set(stretch, filter);
  return filter;
}

/** In samples kept. The filter is then flat as far as the low-pass reaches, and lets nothing alias into that. */
const THINNING_REACH = 5.1;

/**
 * A short filter that keeps one sample in `step`, which leaves at least twice `toHz`. It and the low-pass of what is
 * left give the low-pass of the whole, in half the work. A single tap when there is nothing to thin.
 */
export function thinningFor(
  fromHz: number,
  toHz: number,
): { step: number; taps: Float32Array; reach: number } {
  const step = Math.floor(fromHz / (2 * toHz));
  if (step < 2) return { step: 1, taps: Float32Array.of(1), reach: 0 };
  const filter = steepFilter(0.5 / step, THINNING_REACH * step);
  return { step, taps: filter.row(0).subarray(0, 2 * filter.reach + 1), reach: filter.reach };
}
