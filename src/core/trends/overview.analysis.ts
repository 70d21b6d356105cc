import { z } from 'zod';
import { defineAnalysis } from '../analysis.ts';
import { type MontageTrace, montageTraces, usableMontage } from '../eeg/montages.ts';
import type { Channel } from '../eeg/recording.ts';
import { InputError } from '../errors.ts';
import { sum } from '../stats/descriptive.ts';
import overviewBlock, { BINS, STEP_HZ, WINDOW_SECONDS } from './overview-block.task.ts';

export interface OverviewPanel {
  /** `midline` stands for all the EEG, when the labels do not give both sides. */
  side: MontageTrace['side'];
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
const MOST_LEADS_A_PANEL = 8;
const BLOCK_SAMPLES = 32_768;
/** Below this, sweat and drift would swamp the amplitude trend. */
const LOWEST_AMPLITUDE_HZ = 2;

/** The spectrogram and amplitude of each hemisphere, for programs that ask for them. The window draws the trends. */
export default defineAnalysis({
  name: 'overview',
  title: 'Whole-recording strip',
  version: 1,
  isDisplayOnly: true,
  parameters: z.object({}),
  async run({ recording }, context): Promise<Overview> {
    const sides = panelLeads(recording.channels);
    const panels = sides.map(({ leads }) => leads.map(({ mixture }) => mixture));
    const rateHz = Math.max(...panels.flat(2).map(([index]) => recording.channels[index].rateHz));
    const windows = Math.max(1, Math.floor(recording.durationSeconds / WINDOW_SECONDS));
    const perColumn = Math.ceil(windows / MOST_COLUMNS);
    const perBlock = Math.ceil(BLOCK_SAMPLES / (WINDOW_SECONDS * rateHz));
    const blocks = Array.from({ length: Math.ceil(windows / perBlock) }, (_, index) => {
      const firstWindow = index * perBlock;
      return { panels, rateHz, firstWindow, windows: Math.min(perBlock, windows - firstWindow) };
    });

    const means = sides.map(() => new ColumnMeans(Math.ceil(windows / perColumn)));
    let done = 0;
    for await (const powers of context.mapBlocks(overviewBlock, recording, blocks)) {
      for (let window = 0; window < powers[0].length / BINS; window++, done++) {
        powers.forEach((power, panel) =>
          means[panel].add(Math.floor(done / perColumn), power.subarray(window * BINS, (window + 1) * BINS)),
        );
      }
      context.progress(done / windows);
    }
    return {
      columnSeconds: perColumn * WINDOW_SECONDS,
      bins: BINS,
      stepHz: STEP_HZ,
      panels: sides.map(({ side }, panel) => ({ side, ...means[panel].trends() })),
    };
  },
});

/** Longitudinal bipolar leads where they can be made, since a shared reference would blur the two sides. */
function panelLeads(channels: readonly Channel[]): { side: OverviewPanel['side']; leads: MontageTrace[] }[] {
  const eeg = montageTraces(usableMontage('LB-18.1', channels), channels).filter(
    ({ kind, bad }) => kind === 'eeg' && !bad,
  );
  if (eeg.length === 0) throw new InputError('This recording has no EEG channel to draw a spectrogram from.');
  const panel = (
    side: OverviewPanel['side'],
    leads: MontageTrace[],
  ): { side: typeof side; leads: typeof leads } => {
    const every = Math.ceil(leads.length / MOST_LEADS_A_PANEL);
    return { side, leads: leads.filter((_, index) => index % every === 0) };
  };
  const sides = (['left', 'right'] as const).map((side) =>
    panel(
      side,
      eeg.filter((trace) => trace.side === side),
    ),
  );
  return sides.every(({ leads }) => leads.length > 0) ? sides : [panel('midline', eeg)];
}

class ColumnMeans {
  private readonly totals: Float64Array;
  private readonly counts: Float32Array;

  constructor(columns: number) {
    this.totals = new Float64Array(columns * BINS);
    this.counts = new Float32Array(columns);
  }

  add(column: number, power: Float32Array): void {
    if (Number.isNaN(power[0])) return;
    this.counts[column]++;
    for (let bin = 0; bin < BINS; bin++) this.totals[column * BINS + bin] += power[bin];
  }

  trends(): Omit<OverviewPanel, 'side'> {
    const power = this.totals.map((total, cell) => total / this.counts[Math.floor(cell / BINS)]);
    const lowestBin = LOWEST_AMPLITUDE_HZ / STEP_HZ - 1;
    return {
      decibels: Float32Array.from(power, (value) => 10 * Math.log10(value)),
      amplitudeUv: this.counts.map((_, column) =>
        Math.sqrt(STEP_HZ * sum(power.subarray(column * BINS + lowestBin, (column + 1) * BINS))),
      ),
    };
  }
}
