/** How much of a lead's power stands in one narrow peak of its spectrum. */
import { BINS } from './trends.ts';

/** Two epochs on each side make ten seconds, the shortest that a seizure lasts by the ACNS's terms. */
const REACH_EPOCHS = 2;
/** From 1.5 Hz: a slower peak has no flank below it. Power is counted from 1 Hz. */
const FIRST_PEAK_BIN = 2;
const FIRST_COUNTED_BIN = 1;
/** Undoes the 0.5 Hz high-pass filter in the first bins, where it would make a peak of any slow wave or blink. */
const LOW_BIN_GAINS = [2, 1.0625];

export interface Rhythms {
  /** By epoch: near 1 for a sine wave, and under 0.1 for noise. */
  shares: Float32Array;
  bins: Uint8Array;
}

/** `power` holds epochs × bins for each lead. Each epoch gets the rhythm of the lead in which one is plainest. */
export function rhythmsIn(power: readonly Float32Array[]): Rhythms {
  const epochs = power[0].length / BINS;
  const rhythms = { shares: new Float32Array(epochs), bins: new Uint8Array(epochs) };
  const [heights, spectrum] = [new Float64Array(BINS), new Float64Array(BINS)];
  for (const lead of power) {
    heights.fill(0);
    for (let epoch = -REACH_EPOCHS; epoch < epochs; epoch++) {
      if (epoch + REACH_EPOCHS < epochs) addEpoch(heights, lead, epoch + REACH_EPOCHS, 1);
      if (epoch > REACH_EPOCHS) addEpoch(heights, lead, epoch - REACH_EPOCHS - 1, -1);
      if (epoch < 0) continue;
      for (let bin = 0; bin < BINS; bin++) spectrum[bin] = heights[bin] ** 2;
      for (let bin = 0; bin < LOW_BIN_GAINS.length; bin++) spectrum[bin] *= LOW_BIN_GAINS[bin] ** 2;
      keepPlainest(rhythms, epoch, spectrum);
    }
  }
  return rhythms;
}

/** Amplitudes are added and not powers, so that one large transient does not outweigh a lasting rhythm. */
function addEpoch(heights: Float64Array, lead: Float32Array, epoch: number, sign: number): void {
  for (let bin = 0; bin < BINS; bin++) heights[bin] += sign * Math.sqrt(lead[epoch * BINS + bin]);
}

/** A Hann window spreads a rhythm over three bins. What the higher flank would put there is taken off. */
function keepPlainest({ shares, bins }: Rhythms, epoch: number, spectrum: Float64Array): void {
  let total = 0;
  let most = 0;
  let peak = 0;
  for (let bin = FIRST_COUNTED_BIN; bin < BINS; bin++) total += spectrum[bin];
  for (let bin = FIRST_PEAK_BIN; bin < BINS - 3; bin++) {
    const below = bin > FIRST_PEAK_BIN + 1 ? (spectrum[bin - 2] + spectrum[bin - 3]) / 2 : spectrum[bin - 2];
    const flank = Math.max(below, (spectrum[bin + 2] + spectrum[bin + 3]) / 2);
    const excess = spectrum[bin - 1] + spectrum[bin] + spectrum[bin + 1] - 3 * flank;
    if (excess > most) {
      most = excess;
      peak = bin;
    }
  }
  // The constant keeps the rounding errors of a flat lead from passing for a rhythm.
  const share = most / (total + 1);
  if (share > shares[epoch]) {
    shares[epoch] = share;
    bins[epoch] = peak;
  }
}
