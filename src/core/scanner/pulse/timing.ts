import { butterworth } from '../../dsp/filter-design.ts';
import { filtfilt } from '../../dsp/filtfilt.ts';
import { argMax, dot, MAD_TO_SD, median, medianAbsoluteDeviation } from '../../stats/descriptive.ts';
import { spreadOut } from '../../stats/sampling.ts';
import { addScaled, meanRow } from '../epochs.ts';
import { slidingDots } from '../../dsp/sliding-dots.ts';

const BAND = { lowHz: 2.5, highHz: 20 };
const WINDOW_SECONDS = { from: 0.05, length: 0.5 };
const REACH_SECONDS = 0.044;
/** Smaller delays are followed, and more safely, as one of the pulse's variations. */
const SMALLEST_SPREAD_SECONDS = 0.007;
/** A pulse that matches its mean less well than this would be aligned on the EEG. */
const LEAST_CORRELATION = 0.7;
/** And a single beat that matches less well than this stays where it is. */
const LEAST_BEAT_CORRELATION = 0.47;

const MOST_CHANNELS = 12;

/** Enough channels, from all over the head, to time the pulse by. */
export function pulseChannels(scalp: readonly number[]): number[] {
  return spreadOut(scalp, MOST_CHANNELS);
}

/**
 * The pulse follows the R peak after a delay that differs from beat to beat. Where it differs much, this moves
 * each beat to where some EEG channels together best match their mean. The signals are overwritten.
 */
export function alignedToPulse(
  beats: readonly number[],
  signals: Float32Array[],
  rateHz: number,
): readonly number[] {
  filtfilt(butterworth(2, BAND, rateHz), signals);
  const [length, reach] = [WINDOW_SECONDS.length, REACH_SECONDS].map((seconds) =>
    Math.round(seconds * rateHz),
  );
  const starts = beats.map((beat) => Math.round((beat + WINDOW_SECONDS.from) * rateHz));
  const products = beats.map(() => new Float32Array(2 * reach + 1));
  const energies = beats.map(() => 0);
  let templateEnergy = 0;
  for (const signal of signals) {
    const rows = starts.map((start) => signal.subarray(start, start + length));
    const template = meanRow(rows);
    templateEnergy += dot(template, template);
    rows.forEach((row, b) => {
      addScaled(products[b], slidingDots(signal, template, starts[b] - reach, 1, 2 * reach + 1), 1);
      energies[b] += dot(row, row);
    });
  }
  const delays = products.map((values) => (argMax(values) - reach) / rateHz);
  const correlations = products.map(
    (values, b) => Math.max(...values) / Math.sqrt(templateEnergy * energies[b]) || 0,
  );
  const spread = MAD_TO_SD * medianAbsoluteDeviation(delays);
  if (median(correlations) < LEAST_CORRELATION || spread < SMALLEST_SPREAD_SECONDS) return beats;
  return beats
    .map((beat, b) => beat + (correlations[b] > LEAST_BEAT_CORRELATION ? delays[b] : 0))
    .sort((a, b) => a - b);
}
