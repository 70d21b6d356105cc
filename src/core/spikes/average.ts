import { dot, median, sum } from '../stats/descriptive.ts';
import type { Signals } from './eeg.ts';

/** An epoch counts in full until it has this many times the usual energy. */
const TOLERATED_ENERGY = 1.5;

/** From 0 to 1: an epoch that also holds a blink, a pop or muscle counts for little. */
export function epochWeights(epochs: readonly Signals[]): number[] {
  const [bySize, byRoughness] = [energyOf, roughnessOf].map((measure) => {
    const energies = epochs.map((epoch) => sum(epoch.map(measure)));
    const tolerated = TOLERATED_ENERGY * median(energies);
    return energies.map((energy) => (energy > tolerated && tolerated > 0 ? (tolerated / energy) ** 2 : 1));
  });
  return bySize.map((weight, index) => Math.min(weight, byRoughness[index]));
}

export function meanOf(epochs: readonly Signals[], weights = epochWeights(epochs)): Signals {
  const total = sum(weights);
  return epochs[0].map((first, channel) => {
    const mean = new Float32Array(first.length);
    epochs.forEach((epoch, index) => {
      const [row, share] = [epoch[channel], weights[index] / total];
      for (let i = 0; i < mean.length; i++) mean[i] += share * row[i];
    });
    return mean;
  });
}

export function energyOf(row: Float32Array): number {
  return dot(row, row);
}

/** The energy of the second difference, which is mostly muscle's. */
function roughnessOf(row: Float32Array): number {
  let total = 0;
  for (let i = 2; i < row.length; i++) total += (row[i] - 2 * row[i - 1] + row[i - 2]) ** 2;
  return total;
}
