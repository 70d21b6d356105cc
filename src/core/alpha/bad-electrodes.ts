/**
 * Finds electrodes that record no EEG, by the deviation and correlation tests of the PREP pipeline. The limits are
 * lenient ratios, since a rejected electrode can cost the score and a focal abnormality must not be taken for one.
 */
import { meanProducts } from '../dsp/mix.ts';
import type { Lead } from '../eeg/leads.ts';
import { argMax, mean, median } from '../stats/descriptive.ts';

export interface BadElectrode {
  electrode: string;
  reason: 'marked bad' | 'flat' | 'noisy' | 'unrelated to the others';
}

/** Of an electrode's usual amplitude to the median electrode's. */
const LARGEST_AMPLITUDE_RATIO = 6;
/** Blinks alone can bring the frontal poles to the ordinary limit. */
const FRONTAL_POLE_ALLOWANCE = 2;
/** With the electrode that it resembles most. */
const LEAST_CORRELATION = 0.25;
const FEWEST_TO_COMPARE = 8;

/** `windows` hold one signal a lead. The worst is taken out first, as it spoils the average for the rest. */
export function findBadElectrodes(
  leads: readonly Lead[],
  windows: readonly Float32Array[][],
): BadElectrode[] {
  const covariances = windows.map(meanProducts);
  const good = [...leads.keys()];
  const bad: BadElectrode[] = [];
  while (good.length >= FEWEST_TO_COMPARE) {
    const referenced = covariances.map((covariance) => averageReferencedAmong(covariance, good));
    const amplitudes = good.map((_, slot) =>
      Math.sqrt(median(referenced.map((matrix) => matrix[slot][slot]))),
    );
    const excess = amplitudes.map((amplitude, slot) => {
      const allowance = leads[good[slot]].electrode.startsWith('Fp') ? FRONTAL_POLE_ALLOWANCE : 1;
      return amplitude / (allowance * LARGEST_AMPLITUDE_RATIO * median(amplitudes));
    });
    const shortfall = good.map(
      (_, slot) => LEAST_CORRELATION - median(referenced.map((matrix) => bestCorrelation(matrix, slot))),
    );
    const noisy = Math.max(...excess) > 1;
    if (!noisy && !(Math.max(...shortfall) > 0)) break;
    const [worst] = good.splice(argMax(noisy ? excess : shortfall), 1);
    bad.push({ electrode: leads[worst].electrode, reason: noisy ? 'noisy' : 'unrelated to the others' });
  }
  return bad;
}

/** Re-referencing to a mean centres the rows and columns of the covariance. */
function averageReferencedAmong(covariance: readonly number[][], kept: readonly number[]): number[][] {
  const rows = kept.map((i) => kept.map((j) => covariance[i][j]));
  const means = rows.map(mean);
  const grandMean = mean(means);
  return rows.map((row, i) => row.map((value, j) => value - means[i] - means[j] + grandMean));
}

function bestCorrelation(covariance: readonly number[][], own: number): number {
  const correlations = covariance[own].map((value, other) =>
    other === own ? 0 : value / Math.sqrt(covariance[own][own] * covariance[other][other]),
  );
  return Math.max(...correlations.map(Math.abs));
}
