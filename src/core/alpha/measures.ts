/** What any reader expects of the background: spectra, band power, the posterior rhythm and symmetry. */
import { bandPower, meanSpectrum, type Spectrum } from '../dsp/spectrum.ts';
import { argMax, dot, mean, median, sum } from '../stats/descriptive.ts';
import { CURVE_HZ, densityAt } from './features.ts';

export const POWER_BANDS = [
  { name: 'delta', lowHz: 1, highHz: 4 },
  { name: 'theta', lowHz: 4, highHz: 8 },
  { name: 'alpha', lowHz: 8, highHz: 13 },
  { name: 'beta', lowHz: 13, highHz: 30 },
] as const;

export interface Measures {
  electrodes: string[];
  /** For each electrode against the average, µV²/Hz at `CURVE_HZ`. */
  densityCurves: number[][];
  /** For each of `POWER_BANDS`, each electrode's power. */
  bandPowerUv2: number[][];
  /** Null where no rhythm stands out. */
  dominantHz: { left: number | null; right: number | null };
  /** For each of `POWER_BANDS`, the amplitude difference as a share of the larger side; positive when left is larger. */
  asymmetry: { left: string; right: string; percent: number[] }[];
}

export const POSTERIOR_ELECTRODES = { left: ['O1', 'P3', 'P7'], right: ['O2', 'P4', 'P8'] };

const PAIRS = ['Fp1 Fp2', 'F7 F8', 'F3 F4', 'T7 T8', 'C3 C4', 'P7 P8', 'P3 P4', 'O1 O2'].map((pair) =>
  pair.split(' '),
);
/** Wide enough for a small child's rhythm, or a slowed one. */
const RHYTHM_HZ = { low: 4, high: 14 };
/** A rhythm has at least this many times the power of the sloping background under it. */
const LEAST_PROMINENCE = 2;
const PEAK_REACH_HZ = 0.5;

export function measuresOf(electrodes: string[], spectra: readonly Spectrum[]): Measures {
  const bandPowerUv2 = POWER_BANDS.map(({ lowHz, highHz }) =>
    spectra.map((spectrum) => bandPower(spectrum, lowHz, highHz)),
  );
  const dominantOver = (names: string[]): number | null => {
    const own = spectra.filter((_, index) => names.includes(electrodes[index]));
    return own.length > 0 ? dominantFrequency(meanSpectrum(own)) : null;
  };
  return {
    electrodes,
    densityCurves: spectra.map((spectrum) => CURVE_HZ.map((hz) => densityAt(spectrum, hz))),
    bandPowerUv2,
    dominantHz: {
      left: dominantOver(POSTERIOR_ELECTRODES.left),
      right: dominantOver(POSTERIOR_ELECTRODES.right),
    },
    asymmetry: PAIRS.filter((pair) => pair.every((name) => electrodes.includes(name))).map(
      ([left, right]) => ({
        left,
        right,
        percent: bandPowerUv2.map((powers) => {
          const [a, b] = [left, right].map((name) => Math.sqrt(powers[electrodes.indexOf(name)]));
          return (100 * (a - b)) / Math.max(a, b);
        }),
      }),
    ),
  };
}

/** The centre of the peak that rises furthest above the spectrum's 1/f slope. */
function dominantFrequency(spectrum: Spectrum): number | null {
  const slope = aperiodicFit(spectrum);
  const around = (hz: number): number =>
    bandPower(spectrum, hz - PEAK_REACH_HZ, hz + PEAK_REACH_HZ) / (2 * PEAK_REACH_HZ);
  const peaks = CURVE_HZ.filter(
    (hz) =>
      hz >= RHYTHM_HZ.low &&
      hz <= RHYTHM_HZ.high &&
      around(hz) >= Math.max(around(hz - 0.25), around(hz + 0.25), LEAST_PROMINENCE * slope(hz)),
  );
  if (peaks.length === 0) return null;
  const peak = peaks[argMax(peaks.map((hz) => around(hz) / slope(hz)))];
  const near = CURVE_HZ.filter((hz) => Math.abs(hz - peak) <= PEAK_REACH_HZ);
  const weights = near.map((hz) => densityAt(spectrum, hz));
  return dot(near, weights) / sum(weights);
}

/** A power law through the spectrum's level on either side of the range in which the rhythm may lie. */
function aperiodicFit(spectrum: Spectrum): (hz: number) => number {
  const [low, high] = [
    CURVE_HZ.filter((hz) => hz >= 2 && hz < RHYTHM_HZ.low),
    CURVE_HZ.filter((hz) => hz > RHYTHM_HZ.high),
  ].map((side) => ({
    logHz: mean(side.map(Math.log)),
    logDensity: Math.log(median(side.map((hz) => densityAt(spectrum, hz)))),
  }));
  const exponent = (high.logDensity - low.logDensity) / (high.logHz - low.logHz);
  return (hz) => Math.exp(low.logDensity + exponent * (Math.log(hz) - low.logHz));
}
