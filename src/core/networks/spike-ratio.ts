/** The spike-to-background ratio (Hu 2023, section 3.2.3), in one channel of an epoch centred on a discharge. */
import { mean } from '../stats/descriptive.ts';

const WINDOW_SECONDS = 0.1;
/** From the epoch's start, which is 500 ms before the peak. */
const BACKGROUND_ONSETS_SECONDS = [0, 0.1, 0.2, 0.3];
const SPIKE_ONSET_SECONDS = 0.45;

function rangeFrom(samples: Float32Array, onsetSeconds: number, rateHz: number): number {
  const part = samples.subarray(
    Math.round(onsetSeconds * rateHz),
    Math.round((onsetSeconds + WINDOW_SECONDS) * rateHz) + 1,
  );
  return Math.max(...part) - Math.min(...part);
}

export function spikeRangeUv(samples: Float32Array, rateHz: number): number {
  return rangeFrom(samples, SPIKE_ONSET_SECONDS, rateHz);
}

export function backgroundRangeUv(samples: Float32Array, rateHz: number): number {
  return mean(BACKGROUND_ONSETS_SECONDS.map((onset) => rangeFrom(samples, onset, rateHz)));
}
