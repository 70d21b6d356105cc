/** One person's networks on the 10-20 electrodes, measured so that they compare with other people's. */
import type { JobContext } from '../analysis.ts';
import { picked } from '../eeg/derived.ts';
import { STANDARD_19 } from '../eeg/electrodes.ts';
import type { EegEvent } from '../eeg/events.ts';
import type { Reading } from '../eeg/reading.ts';
import type { Recording } from '../eeg/recording.ts';
import { scalpChannels } from '../eeg/scalp.ts';
import { InputError } from '../errors.ts';
import { nullThresholds, significantLinks } from './connectivity.ts';
import { cleanEeg, cleanInState, type NetworkState, shortfall } from './epochs.ts';
import { graphMeasures } from './graph.ts';
import { type Connectivity, strengthOf } from './links.ts';
import { MEASURE_NAMES } from './measures.ts';
import { drawEpochs } from './network.ts';
import type { NetworkSettings } from './parameters.ts';
import { shapeOf } from './signals.ts';

export const GRAPH_METRICS = {
  strength: 'Strength',
  clustering: 'Clustering',
  pathLength: 'Path length',
  smallWorld: 'Small-world index',
} as const;
export type GraphMetric = keyof typeof GRAPH_METRICS;
export const GRAPH_METRIC_KEYS = Object.keys(GRAPH_METRICS) as GraphMetric[];

export type GraphMetrics = Record<GraphMetric, number | null>;

export interface StandardNetworks {
  /** In the order of `MEASURE_NAMES`. */
  networks: (Connectivity & { metrics: GraphMetrics })[];
  /** Cross-correlation in the first and in the second half of its epochs. */
  halves: Connectivity[];
  /** At which the links were measured. */
  rateHz: number;
}

export async function standardNetworks(
  { recording, events, reading }: { recording: Recording; events: readonly EegEvent[]; reading?: Reading },
  settings: NetworkSettings & { state: NetworkState },
  context: JobContext,
  wanted: readonly string[] = STANDARD_19,
): Promise<StandardNetworks> {
  const { state, artefactSd, leastSeconds } = settings;
  const prepared = await cleanEeg(standardElectrodes(recording, wanted), events, context, {
    thresholdSd: artefactSd,
    reading,
  });
  const spans = cleanInState(prepared, events, state);
  const missing = shortfall(spans, shapeOf(prepared.eeg, 'cc'), state, leastSeconds);
  if (missing) throw new InputError(missing);
  const halves: Connectivity[] = [];
  const networks: StandardNetworks['networks'] = [];
  const { electrodes } = prepared;
  for (const measure of MEASURE_NAMES) {
    const { shape, starts } = drawEpochs(prepared, measure, spans, settings, context.seed);
    const thresholds = await nullThresholds(
      prepared.recording,
      shape,
      starts,
      settings.permutations,
      context,
    );
    const matrixOver = (epochs: number[]): Promise<number[][]> =>
      significantLinks(prepared.recording, shape, epochs, thresholds, context).then(({ matrix }) => matrix);
    const matrix = await matrixOver(starts);
    const { clustering, pathLength, smallWorld } = graphMeasures(matrix, settings.density, context.seed);
    networks.push({
      electrodes,
      matrix,
      metrics: { strength: strengthOf(matrix), clustering, pathLength, smallWorld },
    });
    if (measure !== 'cc') continue;
    for (const half of [starts.slice(0, starts.length / 2), starts.slice(starts.length / 2)]) {
      halves.push({ electrodes, matrix: await matrixOver(half) });
    }
  }
  return { networks, halves, rateHz: shapeOf(prepared.eeg, 'cc').rateHz };
}

/** Graph measures depend on the number of nodes, so denser caps are cut to the 10-20 system. */
function standardElectrodes(recording: Recording, wanted: readonly string[]): Recording {
  const standard = scalpChannels(recording.channels).filter((index) =>
    wanted.includes(recording.channels[index].electrode ?? ''),
  );
  if (standard.length === 0)
    throw new InputError(
      'This recording names none of the 10-20 electrodes, so its network cannot be compared with others.',
    );
  return picked(recording, standard);
}
