/** What any reader expects of the background: spectra, band power, the posterior rhythm and symmetry. */
import { bandPower, type Spectrum } from '../dsp/spectrum.ts';
import { CURVE_HZ, densityAt } from './features.ts';
import { type Rhythms, rhythmsOf } from './rhythm.ts';

export const POWER_BANDS = [
  { name: 'delta', lowHz: 1, highHz: 4 },
  { name: 'theta', lowHz: 4, highHz: 8 },
  { name: 'alpha', lowHz: 8, highHz: 13 },
  { name: 'beta', lowHz: 13, highHz: 30 },
] as const;

export interface Measures extends Rhythms {
  electrodes: string[];
  /** For each electrode against the average, µV²/Hz at `CURVE_HZ`. */
  densityCurves: number[][];
  /** For each of `POWER_BANDS`, each electrode's power. */
  bandPowerUv2: number[][];
  /** For each of `POWER_BANDS`, the amplitude difference as a share of the larger side; positive when left is larger. */
  asymmetry: { left: string; right: string; percent: number[] }[];
}

const PAIRS = ['Fp1 Fp2', 'F7 F8', 'F3 F4', 'T7 T8', 'C3 C4', 'P7 P8', 'P3 P4', 'O1 O2'].map((pair) =>
  pair.split(' '),
);

export function measuresOf(electrodes: string[], spectra: readonly Spectrum[]): Measures {
  const bandPowerUv2 = POWER_BANDS.map(({ lowHz, highHz }) =>
    spectra.map((spectrum) => bandPower(spectrum, lowHz, highHz)),
  );
  return {
    electrodes,
    densityCurves: spectra.map((spectrum) => CURVE_HZ.map((hz) => densityAt(spectrum, hz))),
    bandPowerUv2,
    ...rhythmsOf(electrodes, spectra),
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
