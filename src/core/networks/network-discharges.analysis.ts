import { z } from 'zod';
import { defineAnalysis, type JobContext, stage } from '../analysis.ts';
import { subtractSpans } from '../eeg/events.ts';
import type { Reading } from '../eeg/reading.ts';
import type { Recording } from '../eeg/recording.ts';
import { InputError } from '../errors.ts';
import { argMax, mean } from '../stats/descriptive.ts';
import { rankSumTest } from '../stats/rank-tests.ts';
import { forEachEpoch, nullThresholds, significantLinks } from './connectivity.ts';
import {
  centredEpochs,
  compareNetworks,
  type NetworkContrast,
  type DischargeInput,
  dischargeSpans,
  EPOCH_KINDS,
  type EpochKind,
} from './discharges.ts';
import { type CleanEeg, cleanEeg, cleanInState, gridEpochs, shortfall } from './epochs.ts';
import { type Connectivity, linksOf, strengthOf } from './links.ts';
import { epochLength } from './measures.ts';
import { commonParameters, STABLE_SECONDS, stateParameter } from './parameters.ts';
import { shapeOf } from './signals.ts';
import { backgroundRangeUv, spikeRangeUv } from './spike-ratio.ts';

interface EpochNetwork extends Connectivity {
  epochs: number;
  /** The mean of the strongest 10% of links, and of all. */
  strength: number;
  meanLink: number;
}

export interface DischargeNetworks {
  networks: Record<EpochKind, EpochNetwork>;
  comparisons: NetworkContrast[];
  /** Two-sided: whether discharge epochs have more or fewer links than free ones. Before version 3 there was none. */
  epochP?: number;
  /** Where the discharges stand out most, and their spike-to-background ratio there. */
  electrode: string;
  ratio: number;
  /** Discharges for each second of clean EEG. */
  burden: number;
  warnings: string[];
}

/** With fewer, a link's share can take only a handful of values. */
const FEWEST_EPOCHS = 10;

const parameters = z.object({
  label: z.string().optional().meta({
    title: 'Discharge label',
    description: 'Centre epochs only on discharges with this label. Discharge-free epochs avoid them all.',
  }),
  state: stateParameter,
  ...commonParameters,
});

/** Cross-correlation networks of all epochs, those centred on a discharge and those free of any, on one null. */
export default defineAnalysis({
  name: 'network-discharges',
  title: 'Networks during discharges',
  version: 4,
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
  ): Promise<DischargeNetworks> {
    const { recording, parameters: settings, input } = request;
    const peaks = input.discharges
      .filter(({ label }) => !settings.label || label === settings.label)
      .map(({ onset }) => onset);
    checkCount(peaks.length, 'marked discharges');
    const spared = dischargeSpans(input.discharges);
    const artefacts = { thresholdSd: settings.artefactSd, reading: request.reading, spared };
    const prepared = await cleanEeg(recording, input.events, stage(context, 0, 0.2), artefacts);
    const spans = cleanInState(prepared, input.events, settings.state);
    const shape = shapeOf(prepared.eeg, 'cc');
    const missing = shortfall(spans, shape, settings.state, settings.leastSeconds);
    if (missing) throw new InputError(missing);

    const length = epochLength('cc', shape.rateHz);
    const starts = {
      discharge: centredEpochs(peaks, spans, shape.rateHz),
      all: gridEpochs(spans, length, shape.rateHz),
      free: gridEpochs(subtractSpans(spans, spared), length, shape.rateHz),
    };
    checkCount(starts.discharge.length, 'discharges in clean EEG');
    checkCount(starts.free.length, 'clean seconds free of discharges');
    const { networks, epochP } = await threeNetworks(
      prepared,
      starts,
      settings.permutations,
      stage(context, 0.2, 0.95),
    );
    return {
      networks,
      comparisons: compareNetworks(networks),
      epochP,
      ...(await largestRatio(prepared, starts.discharge, stage(context, 0.95, 1))),
      burden: starts.discharge.length / starts.all.length,
      warnings: [
        ...prepared.warnings,
        ...(input.unreviewed ? [`Proposed events were counted as discharges: ${input.unreviewed}.`] : []),
        ...instability(starts.discharge.length, starts.free.length),
      ],
    };
  },
});

function checkCount(count: number, what: string): void {
  if (count < FEWEST_EPOCHS) {
    throw new InputError(
      `Comparing networks needs ${FEWEST_EPOCHS} or more ${what}, and this recording has ${count}.`,
    );
  }
}

async function threeNetworks(
  { recording, eeg, electrodes }: CleanEeg,
  starts: Record<EpochKind, number[]>,
  permutations: number,
  context: JobContext,
): Promise<Pick<DischargeNetworks, 'networks' | 'epochP'>> {
  const shape = shapeOf(eeg, 'cc');
  const thresholds = await nullThresholds(
    recording,
    shape,
    starts.all,
    permutations,
    stage(context, 0, 0.25),
  );
  const networks: Partial<Record<EpochKind, EpochNetwork>> = {};
  const counts: Record<EpochKind, number[]> = { discharge: [], all: [], free: [] };
  for (const [index, kind] of EPOCH_KINDS.entries()) {
    const part = stage(context, (index + 1) / 4, (index + 2) / 4);
    const { matrix, byEpoch } = await significantLinks(recording, shape, starts[kind], thresholds, part);
    counts[kind] = byEpoch;
    const [strength, meanLink] = [strengthOf(matrix), mean(linksOf(matrix))];
    networks[kind] = { electrodes, matrix, epochs: starts[kind].length, strength, meanLink };
  }
  return {
    networks: networks as Record<EpochKind, EpochNetwork>,
    epochP: rankSumTest(counts.discharge, counts.free).p,
  };
}

async function largestRatio(
  { recording, eeg, electrodes }: CleanEeg,
  starts: readonly number[],
  context: JobContext,
): Promise<{ electrode: string; ratio: number }> {
  const shape = shapeOf(eeg, 'cc');
  const length = epochLength('cc', shape.rateHz);
  const totals = electrodes.map(() => ({ spike: 0, background: 0 }));
  await forEachEpoch(recording, shape, starts, context, (epoch) =>
    totals.forEach((total, channel) => {
      const samples = epoch.subarray(channel * length, (channel + 1) * length);
      total.spike += spikeRangeUv(samples, shape.rateHz);
      total.background += backgroundRangeUv(samples, shape.rateHz);
    }),
  );
  const ratios = totals.map(({ spike, background }) => spike / background);
  const largest = argMax(ratios);
  return { electrode: electrodes[largest], ratio: ratios[largest] };
}

function instability(discharges: number, free: number): string[] {
  const [fewest, what] = discharges <= free ? [discharges, 'discharge'] : [free, 'discharge-free'];
  if (fewest >= STABLE_SECONDS) return [];
  return [
    `The ${what} network rests on ${fewest} epochs. Under ${STABLE_SECONDS}, chance alone lowers its likeness to the others and raises its strongest links.`,
  ];
}
