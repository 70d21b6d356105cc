/** What a candidate's spectrum says: its frequency, and how much of a rhythm it is. */
import { argMax, clamp, median, sum } from '../stats/descriptive.ts';
import { type Baseline, spectraAt, WINDOW_FRAMES } from './baseline.ts';
import type { GpfaCandidate } from './candidates.ts';
import { FRAME_RATE_HZ, type BandedEeg } from './scene.ts';

const BIN_HZ = FRAME_RATE_HZ / WINDOW_FRAMES;
/** The peak is sought from 8 to 28 Hz, and weighed against everything from 4 to 48 Hz. */
const PEAK_BINS = { first: 4, last: 14 };
const ALL_BINS = { first: 2, last: 24 };
const HOP_FRAMES = 4;

export interface Rhythm {
  hz: number;
  /** The share of the power above the background that lies within 3 Hz of the peak. */
  concentration: number;
  /** How much more the peak has risen than the typical frequency, as the logarithm of an amplitude ratio. */
  prominence: number;
  /** The same for twice the frequency against one and a half times it: sharp waves have harmonics. */
  harmonic: number;
}

/** The logarithm of the amplitude ratio of two powers. */
export function logRatio(power: number, reference: number): number {
  return Math.log(power / reference) / 2;
}

function windowsOver({ start, end }: GpfaCandidate, frameCount: number): number[] {
  const count = Math.max(1, Math.round((end - start - WINDOW_FRAMES) / HOP_FRAMES) + 1);
  return Array.from({ length: count }, (_, index) => {
    const share = count === 1 ? 0.5 : index / (count - 1);
    return clamp(Math.round(start + share * (end - start - WINDOW_FRAMES)), 0, frameCount - WINDOW_FRAMES);
  });
}

function pooled(spectra: readonly Float32Array[], weights: readonly number[]): Float32Array {
  return spectra[0].map((_, bin) =>
    spectra.reduce((total, one, channel) => total + weights[channel] * one[bin], 0),
  );
}

function aroundBin(spectrum: Float32Array, bin: number): number {
  return sum(spectrum.subarray(bin - 1, bin + 2));
}

/** `fastPowers` are the candidate's own, by channel. */
export function rhythmOf(
  candidate: GpfaCandidate,
  scene: BandedEeg,
  baseline: Baseline,
  fastPowers: readonly number[],
): Rhythm {
  // No channel counts for more than the median one, so a pop or a patch of muscle cannot set the spectrum.
  const typical = median(fastPowers);
  const weights = fastPowers.map((power) => 1 / Math.max(power, typical));
  const during = pooled(spectraAt(scene, windowsOver(candidate, scene.rise.length)), weights);
  const usual = pooled(baseline.spectraAround(candidate.start), weights);
  const excess = during.map((power, bin) => Math.max(0, power - usual[bin]));
  const rises = during.map((power, bin) => logRatio(power, usual[bin]));

  const peak = PEAK_BINS.first + argMax(excess.subarray(PEAK_BINS.first, PEAK_BINS.last + 1));
  const centre = peak + ((excess[peak + 1] - excess[peak - 1]) / aroundBin(excess, peak) || 0);
  const double = Math.min(ALL_BINS.last - 1, Math.round(2 * centre));
  return {
    hz: centre * BIN_HZ,
    concentration: aroundBin(excess, peak) / sum(excess.subarray(ALL_BINS.first, ALL_BINS.last + 1)),
    prominence: rises[peak] - median(rises.subarray(ALL_BINS.first, ALL_BINS.last + 1)),
    harmonic: logRatio(aroundBin(during, double), aroundBin(usual, double)) - rises[Math.round(1.5 * centre)],
  };
}
