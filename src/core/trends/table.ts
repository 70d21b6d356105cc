/** The trends as plain numbers, in steps of one length. */
import type { ArtefactMap } from '../eeg/artefact-map.ts';
import type { EegEvent } from '../eeg/events.ts';
import { argMax, sum } from '../stats/descriptive.ts';
import {
  aeegOver,
  artefactOver,
  asymmetryIndex,
  asymmetryOver,
  type Extent,
  heartRateOver,
  powerOver,
  rhythmicityOver,
  suppressionOver,
} from './measures.ts';
import type { TimeSteps } from './pooling.ts';
import { dischargeClasses, hourlyRateOver } from './rates.ts';
import { BINS, STEP_HZ, type Trends, type TrendSide } from './trends.ts';

/** From the first frequency up to, but not including, the second. */
const BANDS_HZ = { delta: [1, 4], theta: [4, 8], alpha: [8, 13], beta: [13, 25] } as const;

/** Each list has a value for each step, and NaN where nothing was measured. */
export interface TrendTable {
  stepSeconds: number;
  onsets: number[];
  frequenciesHz: number[];
  sides: (TrendSide & {
    /** For each step, the dB above 1 µV²/Hz at each frequency. */
    spectrogramDb: number[][];
    bandPowerUv2: Record<string, number[]>;
    aeegLowerUv: number[];
    aeegUpperUv: number[];
    rhythmicity: number[];
    rhythmHz: number[];
  })[];
  asymmetry: number[];
  suppressedShare: number[];
  heartRate: number[];
  artefactShare: number[];
  classes: { label: string; perHour: number[] }[];
}

function rounded(values: ArrayLike<number>): number[] {
  return Array.from(values, (value) => Number(value.toPrecision(3)));
}

function rowsOfBins(cells: Float32Array): Float32Array[] {
  return Array.from({ length: cells.length / BINS }, (_, step) =>
    cells.subarray(step * BINS, (step + 1) * BINS),
  );
}

function sideTable(
  trends: Trends,
  side: Trends['sides'][number],
  steps: TimeSteps,
): TrendTable['sides'][number] {
  const spectra = rowsOfBins(powerOver(trends, side, steps));
  const rhythms = rowsOfBins(rhythmicityOver(side, steps));
  const { lowerUv, upperUv } = aeegOver(side, steps);
  const bands = Object.entries(BANDS_HZ).map(([name, [lowHz, highHz]]) => [
    name,
    rounded(spectra.map((power) => STEP_HZ * sum(power.subarray(lowHz / STEP_HZ - 1, highHz / STEP_HZ - 1)))),
  ]);
  return {
    side: side.side,
    leads: side.leads,
    aeegLead: side.aeegLead,
    spectrogramDb: spectra.map((power) => rounded(power.map((value) => 10 * Math.log10(value)))),
    bandPowerUv2: Object.fromEntries(bands),
    aeegLowerUv: rounded(lowerUv),
    aeegUpperUv: rounded(upperUv),
    rhythmicity: rounded(rhythms.map((shares, step) => (spectra[step][0] > 0 ? Math.max(...shares) : NaN))),
    rhythmHz: rhythms.map((shares) => (Math.max(...shares) > 0 ? (argMax(shares) + 1) * STEP_HZ : NaN)),
  };
}

export function trendTable(
  trends: Trends,
  { durationSeconds, segments }: Extent,
  { artefacts, events }: { artefacts: ArtefactMap; events: readonly EegEvent[] },
  stepSeconds: number,
): TrendTable {
  const count = Math.ceil(durationSeconds / stepSeconds);
  const steps = { onset: 0, duration: count * stepSeconds, count };
  return {
    stepSeconds,
    onsets: Array.from({ length: count }, (_, step) => step * stepSeconds),
    frequenciesHz: Array.from({ length: BINS }, (_, bin) => (bin + 1) * STEP_HZ),
    sides: trends.sides.map((side) => sideTable(trends, side, steps)),
    asymmetry: rounded(asymmetryIndex(asymmetryOver(trends, steps))),
    suppressedShare: rounded(suppressionOver(trends, steps)),
    heartRate: rounded(heartRateOver(trends, steps)),
    artefactShare: rounded(artefactOver(artefacts, { durationSeconds, segments }, steps)),
    classes: dischargeClasses(events).map(([label, members]) => ({
      label,
      perHour: rounded(hourlyRateOver(members, segments, steps)),
    })),
  };
}
