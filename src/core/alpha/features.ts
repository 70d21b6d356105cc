/** The sixteen features of Varatharajah 2021: two alpha bands in eight derivations. */
import { bandPower, type Spectrum } from '../dsp/spectrum.ts';
import { isAnterior, PAPER_DERIVATIONS } from './derivations.ts';

export const ALPHA_BANDS = [
  { name: 'low alpha', lowHz: 7.5, highHz: 10.5 },
  { name: 'high alpha', lowHz: 10.5, highHz: 13.5 },
] as const;

export const TOTAL_BAND = { lowHz: 0.5, highHz: 40 };

/** The order of every list of features: all low alpha, then all high alpha. */
export function featureNames(derivations: readonly string[] = PAPER_DERIVATIONS): string[] {
  return ALPHA_BANDS.flatMap((band) => derivations.map((derivation) => `${derivation} ${band.name}`));
}

/** The paper's eight derivations, and its sixteen features. */
export const DERIVATIONS = PAPER_DERIVATIONS.map((name) => ({ name, anterior: isAnterior(name) }));
export const FEATURES = featureNames().map((name) => ({ name }));

export const FEATURE_SETS = ['all', 'frontotemporal', 'frontotemporalHigh'] as const;
export type FeatureSet = (typeof FEATURE_SETS)[number];

export const FEATURE_SET_TITLES: Record<FeatureSet, string> = {
  all: 'All regions',
  frontotemporal: 'Frontal and temporal',
  frontotemporalHigh: 'Frontal and temporal, high alpha',
};

/** Spectra are kept and drawn at these frequencies. */
export const CURVE_HZ = Array.from({ length: 117 }, (_, index) => 1 + index / 4);

interface FeatureTable {
  /** Absent from what was kept before any but the paper's eight could be used. */
  derivations?: string[];
  /** A row of `featureNames` for each window. */
  features: number[][];
  /** For each derivation, the mean share of power a hertz at `CURVE_HZ`. */
  shareCurves: number[][];
}

/** All that a reference or a cohort needs of one person, on the best derivations that their montage gives. */
export interface AlphaProfile extends FeatureTable {
  /** The other derivations that it gives, for a comparison with a poorer montage. */
  spare?: Required<FeatureTable>;
}

/** What profiles and references have in common. */
export interface Derived {
  derivations?: string[];
  spare?: { derivations: string[] };
}

export function derivationsOf({ derivations = PAPER_DERIVATIONS }: Derived): string[] {
  return derivations;
}

export function allDerivationsOf(derived: Derived): string[] {
  return [...derivationsOf(derived), ...(derived.spare?.derivations ?? [])];
}

/** Where the wanted derivations' features stand in a list of the main features followed by the spare ones. */
export function featurePlaces(derived: Derived, wanted: readonly string[]): number[] {
  const names = [derivationsOf(derived), derived.spare?.derivations ?? []].flatMap((own) =>
    featureNames(own),
  );
  return featureNames(wanted).map((name) => names.indexOf(name));
}

/** The profile on just these of its derivations. */
export function narrowedProfile(profile: AlphaProfile, derivations: string[]): Required<FeatureTable> {
  const { features, shareCurves = [], spare } = profile;
  const places = featurePlaces(profile, derivations);
  const [names, curves] = [allDerivationsOf(profile), [...shareCurves, ...(spare?.shareCurves ?? [])]];
  return {
    derivations,
    features: features.map((row, window) => {
      const whole = [...row, ...(spare?.features[window] ?? [])];
      return places.map((place) => whole[place]);
    }),
    shareCurves: derivations.map((name) => curves[names.indexOf(name)]),
  };
}

export function byFeatureSet<T>(valueOf: (set: FeatureSet) => T): Record<FeatureSet, T> {
  return Object.fromEntries(FEATURE_SETS.map((set) => [set, valueOf(set)])) as Record<FeatureSet, T>;
}

export function isInSet(
  feature: number,
  set: FeatureSet,
  derivations: readonly string[] = PAPER_DERIVATIONS,
): boolean {
  const isHigh = feature >= derivations.length;
  const isFront = isAnterior(derivations[feature % derivations.length]);
  return set === 'all' || (isFront && (set === 'frontotemporal' || isHigh));
}

/**
 * From the spectra of each window's derivations. The paper z-scores each segment first, which is left out
 * here because scaling changes no share of power.
 */
export function profileOf(
  windows: readonly Spectrum[][],
  derivations = PAPER_DERIVATIONS,
): Required<FeatureTable> {
  const totals = windows.map((spectra) =>
    spectra.map((one) => bandPower(one, TOTAL_BAND.lowHz, TOTAL_BAND.highHz)),
  );
  const meanShareAt = (derivation: number, hz: number): number => {
    let shares = 0;
    for (let at = 0; at < windows.length; at++)
      shares += densityAt(windows[at][derivation], hz) / totals[at][derivation];
    return shares / windows.length;
  };
  return {
    derivations,
    features: windows.map((spectra, at) =>
      ALPHA_BANDS.flatMap(({ lowHz, highHz }) =>
        spectra.map((one, derivation) => Math.log(bandPower(one, lowHz, highHz) / totals[at][derivation])),
      ),
    ),
    shareCurves: derivations.map((_, derivation) => CURVE_HZ.map((hz) => meanShareAt(derivation, hz))),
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
