/** The posterior dominant rhythm, from each electrode's spectrum. */
import { bandPower, meanSpectrum, type Spectrum } from '../dsp/spectrum.ts';
import { dot, mean, median, sum } from '../stats/descriptive.ts';
import { CURVE_HZ, densityAt } from './features.ts';

export interface Rhythms {
  /** Null where no posterior rhythm stands out. */
  dominantHz: { left: number | null; right: number | null };
  /** When neither side has one: a rhythm that shows there but is larger at the front. Absent from version 1. */
  frontalHz?: number | null;
}

export const POSTERIOR_ELECTRODES = { left: ['O1', 'P3', 'P7'], right: ['O2', 'P4', 'P8'] };
const FRONTAL_ELECTRODES = ['F3', 'Fz', 'F4'];

/** Wide enough for a small child's rhythm, or a slowed one. */
const RHYTHM_HZ = { low: 4, high: 14 };
/** The sloping background is read from here up. */
const SLOPE_FROM_HZ = 2;
/** A rhythm has at least this many times the power of the sloping background under it. */
const LEAST_PROMINENCE = 2;
/** And this many times that of the trough before it: the bulge that sharp waves give a falling spectrum has none. */
const LEAST_RISE = 1.25;
/** Of the largest frontal power to the largest posterior. The average reference carries frontal rhythms to the back. */
const MOST_FRONTAL_RATIO = 1.5;
const PEAK_REACH_HZ = 0.5;
const SAME_RHYTHM_HZ = 1;

export function rhythmsOf(electrodes: readonly string[], spectra: readonly Spectrum[]): Rhythms {
  const at = (names: string[]): Spectrum[] => spectra.filter((_, index) => names.includes(electrodes[index]));
  const sides = [POSTERIOR_ELECTRODES.left, POSTERIOR_ELECTRODES.right].map(at);
  const peaks = sides.map((own) => (own.length > 0 ? peaksOf(meanSpectrum(own)) : []));
  const clear = peaks.flat().filter(({ rises }) => rises);
  // A faint rhythm may pass on one side only, which must not read as its absence on the other.
  const [left, right] = peaks.map(
    (own) => own.find((peak) => clear.some(({ hz }) => Math.abs(hz - peak.hz) <= SAME_RHYTHM_HZ))?.hz ?? null,
  );
  const posterior = (hz: number | null): number | null =>
    hz && largestAround(at(FRONTAL_ELECTRODES), hz) <= MOST_FRONTAL_RATIO * largestAround(sides.flat(), hz)
      ? hz
      : null;
  const dominantHz = { left: posterior(left), right: posterior(right) };
  return { dominantHz, frontalHz: dominantHz.left || dominantHz.right ? null : (left ?? right) };
}

export function largestAround(spectra: readonly Spectrum[], hz: number): number {
  return Math.max(0, ...spectra.map((spectrum) => densityAround(spectrum, hz)));
}

/** How many times the sloping background's power a rhythm has. */
export function prominenceAt(spectrum: Spectrum, hz: number): number {
  return densityAround(spectrum, hz) / aperiodicFit(spectrum)(hz);
}

function densityAround(spectrum: Spectrum, hz: number): number {
  return bandPower(spectrum, hz - PEAK_REACH_HZ, hz + PEAK_REACH_HZ) / (2 * PEAK_REACH_HZ);
}

/** The centres of the peaks, first the one that rises furthest above the spectrum's 1/f slope. */
function peaksOf(spectrum: Spectrum): { hz: number; rises: boolean }[] {
  const slope = aperiodicFit(spectrum);
  const around = (hz: number): number => densityAround(spectrum, hz);
  const troughBefore = (peak: number): number =>
    Math.min(...CURVE_HZ.filter((hz) => hz >= SLOPE_FROM_HZ && hz < peak).map(around));
  return CURVE_HZ.filter(
    (hz) =>
      hz >= RHYTHM_HZ.low &&
      hz <= RHYTHM_HZ.high &&
      around(hz) >= Math.max(around(hz - 0.25), around(hz + 0.25), LEAST_PROMINENCE * slope(hz)),
  )
    .sort((a, b) => around(b) / slope(b) - around(a) / slope(a))
    .map((peak) => {
      const near = CURVE_HZ.filter((hz) => Math.abs(hz - peak) <= PEAK_REACH_HZ);
      const weights = near.map((hz) => densityAt(spectrum, hz));
      return {
        hz: dot(near, weights) / sum(weights),
        rises: around(peak) >= LEAST_RISE * troughBefore(peak),
      };
    });
}

/** A power law through the spectrum's level on either side of the range in which the rhythm may lie. */
function aperiodicFit(spectrum: Spectrum): (hz: number) => number {
  const [low, high] = [
    CURVE_HZ.filter((hz) => hz >= SLOPE_FROM_HZ && hz < RHYTHM_HZ.low),
    CURVE_HZ.filter((hz) => hz > RHYTHM_HZ.high),
  ].map((side) => ({
    logHz: mean(side.map(Math.log)),
    logDensity: Math.log(median(side.map((hz) => densityAt(spectrum, hz)))),
  }));
  const exponent = (high.logDensity - low.logDensity) / (high.logHz - low.logHz);
  return (hz) => Math.exp(low.logDensity + exponent * (Math.log(hz) - low.logHz));
}
