import { z } from 'zod';
import { defineAnalysis, stage } from '../analysis.ts';
import { canonicalElectrode } from '../eeg/electrodes.ts';
import { subtractSpans } from '../eeg/events.ts';
import type { Reading } from '../eeg/reading.ts';
import type { Recording } from '../eeg/recording.ts';
import { InputError } from '../errors.ts';
import { mean } from '../stats/descriptive.ts';
import { Random } from '../stats/random.ts';
import { forEachEpoch, STREAMS } from './connectivity.ts';
import { type Epoch, linkValues } from './coupling.ts';
import { type DischargeInput, dischargeSpans } from './discharges.ts';
import { chooseEpochs, type CleanEeg, cleanEeg, cleanInState, shortfall } from './epochs.ts';
import networkControlLevel, {
  type ControlLevel,
  pooledThresholds,
  sharesOf,
} from './network-control-level.task.ts';
import { commonParameters, stateParameter } from './parameters.ts';
import { shapeOf } from './signals.ts';
import { simulatedDischarge } from './simulated-discharge.ts';
import { backgroundRangeUv, spikeRangeUv } from './spike-ratio.ts';

export interface NetworkControl {
  electrode: string;
  epochs: number;
  /** The mean range of 100 ms of EEG at the electrode. */
  backgroundUv: number;
  /** The mean link without simulated discharges. */
  meanLink: number;
  /** What each sweep holds fixed while the other varies. */
  ratio: number;
  burden: number;
  byRatio: ControlLevel[];
  byBurden: ControlLevel[];
  warnings: string[];
}

const RATIOS = [0, 1, 4, 5.5, 7, 10, 14];
const BURDENS = [0, 0.5, 0.75, 1];
/** Two-second stretches; ten minutes are near the length of the thesis's controls, and are held in memory. */
const MOST_STRETCHES = 300;

const parameters = z.object({
  electrode: z.string().default('F3').meta({
    title: 'Electrode',
    description: 'The simulated discharges come from a dipole under it.',
  }),
  ratio: z.number().min(0).max(50).default(2.62).meta({
    title: 'Size of the discharges',
    description: 'The spike-to-background ratio, held fixed while the burden varies.',
  }),
  burden: z.number().min(0.05).max(1).default(0.25).meta({
    title: 'Burden',
    description: 'The share of epochs with a discharge, held fixed while the ratio varies.',
  }),
  state: stateParameter,
  ...commonParameters,
});

/** How far the mere waveform of discharges, added to discharge-free EEG, changes its network (Hu 2023, 3.3). */
export default defineAnalysis({
  name: 'network-control',
  title: 'Networks with simulated discharges',
  version: 3,
  reads: 'patterns',
  parameters,
  async run(
    request: {
      recording: Recording;
      parameters: z.output<typeof parameters>;
      input: DischargeInput;
      reading?: Reading;
    },
    context,
  ): Promise<NetworkControl> {
    const { recording, parameters: settings, input } = request;
    const { ratio, burden, permutations, state } = settings;
    const { seed } = context;
    const spared = dischargeSpans(input.discharges);
    const artefacts = { thresholdSd: settings.artefactSd, reading: request.reading, spared };
    const prepared = await cleanEeg(recording, input.events, stage(context, 0, 0.15), artefacts);
    const electrode = presentElectrode(prepared, settings.electrode);
    const shape = shapeOf(prepared.eeg, 'cc');
    const spans = subtractSpans(cleanInState(prepared, input.events, state), spared);
    const missing = shortfall(spans, shape, state, settings.leastSeconds);
    if (missing) throw new InputError(missing);

    const starts = chooseEpochs(spans, shape, MOST_STRETCHES, new Random(seed, STREAMS.epochs));
    const epochs: Epoch[] = [];
    await forEachEpoch(recording, shape, starts, stage(context, 0.15, 0.2), (epoch) => epochs.push(epoch));
    const { discharge, backgroundUv } = unitDischarge(prepared, electrode, epochs);
    const control = sharesOf(linkValues(shape, epochs), pooledThresholds(shape, epochs, permutations, seed));

    const common = { shape, epochs, discharge, control, permutations, seed, ratio, burden };
    const cases = [
      ...[...new Set([...RATIOS, ratio])].map((swept) => ({ ...common, ratio: swept })),
      ...BURDENS.filter((swept) => swept !== burden).map((swept) => ({ ...common, burden: swept })),
    ];
    const levels: ControlLevel[] = [];
    for await (const level of context.map(networkControlLevel, cases)) {
      levels.push(level);
      context.progress(0.2 + (0.8 * levels.length) / cases.length, 'Adding simulated discharges');
    }
    return {
      electrode,
      epochs: epochs.length,
      backgroundUv,
      meanLink: mean(control),
      ratio,
      burden,
      byRatio: levels.filter((level) => level.burden === burden).sort((a, b) => a.ratio - b.ratio),
      byBurden: levels.filter((level) => level.ratio === ratio).sort((a, b) => a.burden - b.burden),
      warnings: prepared.warnings,
    };
  },
});

function presentElectrode({ eeg }: CleanEeg, name: string): string {
  const electrode = canonicalElectrode(name.trim());
  const present = eeg.channels.flatMap((channel) => channel.electrode ?? []);
  if (electrode && present.includes(electrode)) return electrode;
  const choice =
    present.length > 0 ? `Choose one of ${present.join(', ')}.` : 'None of its channels names an electrode.';
  throw new InputError(
    `Discharges cannot be simulated under ${name}, which is not a usable electrode of this recording. ${choice}`,
  );
}

/** A discharge whose range at the electrode equals that of the background there. */
function unitDischarge(
  { eeg, electrodes }: CleanEeg,
  electrode: string,
  epochs: readonly Epoch[],
): { discharge: Epoch; backgroundUv: number } {
  const { rateHz } = eeg.channels[0];
  const rows = simulatedDischarge(eeg.channels, electrode);
  const channel = electrodes.indexOf(electrode);
  const { length } = rows[channel];
  const backgroundUv = mean(
    epochs.map((epoch) => backgroundRangeUv(epoch.subarray(channel * length), rateHz)),
  );
  const scale = backgroundUv / spikeRangeUv(rows[channel], rateHz);
  return {
    discharge: Float32Array.from(rows.flatMap((row) => Array.from(row, (value) => scale * value))),
    backgroundUv,
  };
}
