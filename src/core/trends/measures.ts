/** Each trend in equal steps over any span, in its own unit. NaN is a step in which nothing was measured. */
import { type ArtefactMap, spoiltShares } from '../eeg/artefact-map.ts';
import type { Recording } from '../eeg/recording.ts';
import { type ByteSeries, meansOver, quantilesOver, rowsOf, type TimeSteps } from './pooling.ts';
import { secondsWithin } from './rates.ts';
import {
  BINS,
  bytesOf,
  EPOCH_SECONDS,
  FRAME_SECONDS,
  SCALES,
  type SideTrends,
  STEP_HZ,
  type Trends,
} from './trends.ts';

/** The aEEG's margins are these quantiles of at least this long, as is usual for a digital aEEG. */
const AEEG = { margins: [0.1, 0.9], leastSeconds: 15 };
/** Two seconds of EEG differ between the sides by chance alone. */
const LEAST_ASYMMETRY_SECONDS = 10;
/** From 1 to 18 Hz: above sweat and below most muscle. */
const ASYMMETRY_BINS = { from: 1 / STEP_HZ - 1, to: 18 / STEP_HZ };
/** The suppression share is that of at least a minute, which holds several bursts. */
const LEAST_SUPPRESSION_SECONDS = 60;
const DECIBELS = SCALES.power.values.map((power) => 10 * Math.log10(power));

function powerSeries({ columnSeconds }: Trends, { power }: SideTrends): ByteSeries {
  return { bytes: power, seconds: columnSeconds, width: BINS };
}

/** Steps × bins in µV²/Hz. It is the mean of the power and not of its logarithm, so a short seizure stays. */
export function powerOver(trends: Trends, side: SideTrends, steps: TimeSteps): Float32Array {
  return meansOver(powerSeries(trends, side), SCALES.power.values, steps);
}

/** Steps × bins of (right − left) ÷ (right + left). The powers are geometric means, which an artefact moves little. */
export function asymmetryOver(trends: Trends, steps: TimeSteps): Float32Array {
  if (!trends.isPaired) return new Float32Array(steps.count * BINS).fill(NaN);
  const [left, right] = trends.sides.map((side) =>
    meansOver(powerSeries(trends, side), DECIBELS, steps, LEAST_ASYMMETRY_SECONDS),
  );
  for (let cell = 0; cell < left.length; cell++)
    left[cell] = 1 - 2 / (1 + Math.exp(((right[cell] - left[cell]) * Math.LN10) / 10));
  return left;
}

/** The mean of `asymmetryOver` across frequency, from −1 (all on the left) to 1. */
export function asymmetryIndex(asymmetry: Float32Array): Float32Array {
  const { from, to } = ASYMMETRY_BINS;
  return new Float32Array(asymmetry.length / BINS).map((_, step) => {
    let total = 0;
    for (let bin = from; bin < to; bin++) total += asymmetry[step * BINS + bin];
    return total / (to - from);
  });
}

export function aeegOver(
  { aeeg }: SideTrends,
  steps: TimeSteps,
): Record<'lowerUv' | 'upperUv', Float32Array> {
  const series = { bytes: aeeg, seconds: FRAME_SECONDS };
  const { values } = SCALES.microvolts;
  const [lowerUv, upperUv] = quantilesOver(series, values, steps, AEEG.margins, AEEG.leastSeconds);
  return { lowerUv, upperUv };
}

/** Steps × bins of the greatest rhythmicity at that frequency, and 0 where there is none. */
export function rhythmicityOver({ rhythmicity, rhythmBin }: SideTrends, steps: TimeSteps): Float32Array {
  const rows = rowsOf({ bytes: rhythmicity, seconds: EPOCH_SECONDS }, steps);
  const cells = new Float32Array(steps.count * BINS);
  for (let step = 0; step < steps.count; step++) {
    for (let row = rows[2 * step]; row < rows[2 * step + 1]; row++) {
      const share = SCALES.share.values[rhythmicity[row]];
      if (share > cells[step * BINS + rhythmBin[row]]) cells[step * BINS + rhythmBin[row]] = share;
    }
  }
  return cells;
}

export function suppressionOver({ suppression }: Trends, steps: TimeSteps): Float32Array {
  const series = { bytes: suppression, seconds: FRAME_SECONDS };
  return meansOver(series, SCALES.share.values, steps, LEAST_SUPPRESSION_SECONDS);
}

export function heartRateOver({ heartRate }: Trends, steps: TimeSteps): Float32Array {
  return meansOver({ bytes: heartRate, seconds: EPOCH_SECONDS }, SCALES.beatsAMinute.values, steps);
}

export type Extent = Pick<Recording, 'durationSeconds' | 'segments'>;

const artefactBytes = new WeakMap<ArtefactMap, Uint8Array>();

/** The share of the channels' recorded time that holds artefact. */
export function artefactOver(
  map: ArtefactMap,
  { durationSeconds, segments }: Extent,
  steps: TimeSteps,
): Float32Array {
  if (!artefactBytes.has(map)) {
    const seconds = Math.ceil(durationSeconds);
    const recorded = secondsWithin(segments, { onset: 0, duration: seconds, count: seconds });
    const shares = spoiltShares(map, seconds, seconds).map((share, second) =>
      recorded[second] > 0 ? share / recorded[second] : NaN,
    );
    artefactBytes.set(map, bytesOf(shares, SCALES.share));
  }
  return meansOver({ bytes: artefactBytes.get(map)!, seconds: 1 }, SCALES.share.values, steps);
}
