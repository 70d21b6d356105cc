/** The sixteen features of Varatharajah 2021: two alpha bands in eight derivations. */
import { bandPower, type Spectrum } from '../dsp/spectrum.ts';
import { mean } from '../stats/descriptive.ts';

/** Table 1 of the paper, left before right. */
export const DERIVATIONS = [
  { name: 'F7-F3', anterior: true },
  { name: 'F8-F4', anterior: true },
  { name: 'T7-C3', anterior: true },
  { name: 'T8-C4', anterior: true },
  { name: 'P7-P3', anterior: false },
  { name: 'P8-P4', anterior: false },
  { name: 'O1-P3', anterior: false },
  { name: 'O2-P4', anterior: false },
] as const;

export const ALPHA_BANDS = [
  { name: 'low alpha', lowHz: 7.5, highHz: 10.5 },
  { name: 'high alpha', lowHz: 10.5, highHz: 13.5 },
] as const;

export const TOTAL_BAND = { lowHz: 0.5, highHz: 40 };

/** The order of every list of features: all low alpha, then all high alpha. */
export const FEATURES = ALPHA_BANDS.flatMap((band) =>
  DERIVATIONS.map((derivation) => ({ name: `${derivation.name} ${band.name}`, derivation, band })),
);

export const FEATURE_SETS = ['all', 'frontotemporal', 'frontotemporalHigh'] as const;
export type FeatureSet = (typeof FEATURE_SETS)[number];

export const FEATURE_SET_TITLES: Record<FeatureSet, string> = {
  all: 'All regions',
  frontotemporal: 'Frontal and temporal',
  frontotemporalHigh: 'Frontal and temporal, high alpha',
};

/** Spectra are kept and drawn at these frequencies. */
export const CURVE_HZ = Array.from({ length: 117 }, (_, index) => 1 + index / 4);

/** All that a reference or a cohort needs of one person. */
export interface AlphaProfile {
  /** A row of `FEATURES` for each window. */
  features: number[][];
  /** For each derivation, the mean share of power a hertz at `CURVE_HZ`. */
  shareCurves: number[][];
}

export function byFeatureSet<T>(valueOf: (set: FeatureSet) => T): Record<FeatureSet, T> {
  return Object.fromEntries(FEATURE_SETS.map((set) => [set, valueOf(set)])) as Record<FeatureSet, T>;
}

export function isInSet(feature: number, set: FeatureSet): boolean {
  const { derivation, band } = FEATURES[feature];
  return set === 'all' || (derivation.anterior && (set === 'frontotemporal' || band === ALPHA_BANDS[1]));
}

/**
 * From the spectra of each window's eight derivations. The paper z-scores each segment first, which is left out
 * here because scaling changes no share of power.
 */
export function profileOf(windows: readonly Spectrum[][]): AlphaProfile {
  const shares = windows.map((spectra) =>
    spectra.map((spectrum) => {
      const total = bandPower(spectrum, TOTAL_BAND.lowHz, TOTAL_BAND.highHz);
      return { ...spectrum, density: spectrum.density.map((value) => value / total) };
    }),
  );
  return {
    features: shares.map((spectra) =>
      ALPHA_BANDS.flatMap(({ lowHz, highHz }) =>
        spectra.map((spectrum) => Math.log(bandPower(spectrum, lowHz, highHz))),
      ),
    ),
    shareCurves: DERIVATIONS.map((_, derivation) =>
      CURVE_HZ.map((hz) => mean(shares.map((spectra) => densityAt(spectra[derivation], hz)))),
    ),
  };
}

export function densityAt({ stepHz, density }: Spectrum, hz: number): number {
  const below = Math.floor(hz / stepHz);
  return density[below] + (hz / stepHz - below) * (density[below + 1] - density[below]);
}

/** One feature's value in every window. */
export function featureColumn(features: readonly number[][], feature: number): number[] {
  return features.map((row) => row[feature]);
}
