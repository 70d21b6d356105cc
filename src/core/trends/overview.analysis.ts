/** The trends in the coarse form that release 0.1.0 gave and stored. */
import { defineAnalysis } from '../analysis.ts';
import { sum } from '../stats/descriptive.ts';
import { powerOver } from './measures.ts';
import trends from './trends.analysis.ts';
import { BINS, bytesOf, EPOCH_SECONDS, SCALES, STEP_HZ, type Trends, type TrendSide } from './trends.ts';

export interface OverviewPanel extends Pick<TrendSide, 'side'> {
  /** Columns × bins, in dB above 1 µV²/Hz; NaN where nothing was recorded. */
  decibels: Float32Array;
  /** The root mean square of each column. */
  amplitudeUv: Float32Array;
}

export interface Overview {
  columnSeconds: number;
  bins: number;
  stepHz: number;
  panels: OverviewPanel[];
}

const MOST_COLUMNS = 1500;
/** From 2 Hz: below that, sweat and drift would swamp the amplitude. */
const FIRST_AMPLITUDE_BIN = 3;

export default defineAnalysis({
  ...trends,
  name: 'overview',
  title: 'Whole-recording strip',
  version: 2,
  async run(request: Parameters<typeof trends.run>[0], context): Promise<Overview> {
    const fine = await trends.run(request, context);
    const epochs = Math.max(1, Math.floor(request.recording.durationSeconds / EPOCH_SECONDS));
    const columnSeconds = EPOCH_SECONDS * Math.ceil(epochs / MOST_COLUMNS);
    const count = Math.ceil((epochs * EPOCH_SECONDS) / columnSeconds);
    const panels = fine.sides.map((side) => {
      const power = powerOver(fine, side, { onset: 0, duration: count * columnSeconds, count });
      return {
        side: side.side,
        decibels: power.map((value) => 10 * Math.log10(value)),
        amplitudeUv: new Float32Array(count).map((_, column) =>
          Math.sqrt(STEP_HZ * sum(power.subarray(column * BINS + FIRST_AMPLITUDE_BIN, (column + 1) * BINS))),
        ),
      };
    });
    return { columnSeconds, bins: BINS, stepHz: STEP_HZ, panels };
  },
});

/** Its spectrograms, which can be shown until the trends have been worked out. */
export function trendsOfOverview({ columnSeconds, panels }: Overview): Trends {
  const none = new Uint8Array();
  const sides = panels.map(({ side, decibels }) => {
    const power = bytesOf(
      decibels.map((value) => 10 ** (value / 10)),
      SCALES.power,
    );
    return { side, leads: [], aeegLead: '', power, aeeg: none, rhythmicity: none, rhythmBin: none };
  });
  return { columnSeconds, sides, isPaired: false, suppression: none, heartRate: none };
}
