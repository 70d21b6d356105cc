import { type JobContext, stage } from '../analysis.ts';
import { type Span, totalSeconds } from '../eeg/events.ts';
import { Random } from '../stats/random.ts';
import { nullThresholds, significantLinks, STREAMS } from './connectivity.ts';
import type { EpochShape } from './coupling.ts';
import { chooseEpochs, type CleanEeg, epochSpans, type NetworkState } from './epochs.ts';
import { densityCurve, type GraphMeasures, graphMeasures } from './graph.ts';
import { type Connectivity, strengthOf } from './links.ts';
import { type MeasureName, MEASURES } from './measures.ts';
import { type NetworkSettings, STABLE_SECONDS } from './parameters.ts';
import { shapeOf } from './signals.ts';
import { chanceStrength } from './significance.ts';

export interface Network extends Connectivity, GraphMeasures {
  measure: MeasureName;
  state: NetworkState;
  /** The mean of the strongest 10% of links, and what chance alone would make it. */
  strength: number;
  chanceStrength: number;
  /** Of one second for cross-correlation, and of two for a wPLI. */
  epochs: number;
  /** Where those epochs lie, and how much clean EEG they were drawn from. */
  used: Span[];
  cleanSeconds: number;
  densityCurve: GraphMeasures[];
  warnings: string[];
}

/** One functional network and its graph measures, from the clean `spans` (Hu 2023, chapter 2). */
export async function networkOf(
  prepared: CleanEeg,
  { measure, state, spans }: { measure: MeasureName; state: NetworkState; spans: readonly Span[] },
  settings: NetworkSettings,
  context: JobContext,
): Promise<Network> {
  const { recording, electrodes, warnings } = prepared;
  const { shape, starts } = drawEpochs(prepared, measure, spans, settings, context.seed);
  const nullShare = settings.permutations / (settings.permutations + starts.length);
  const thresholds = await nullThresholds(
    recording,
    shape,
    starts,
    settings.permutations,
    stage(context, 0, nullShare),
  );
  const { matrix } = await significantLinks(
    recording,
    shape,
    starts,
    thresholds,
    stage(context, nullShare, 1),
  );
  return {
    measure,
    state,
    electrodes,
    matrix,
    strength: strengthOf(matrix),
    chanceStrength: chanceStrength(starts.length),
    ...graphMeasures(matrix, settings.density, context.seed),
    epochs: starts.length,
    used: epochSpans(starts, shape),
    cleanSeconds: totalSeconds(spans),
    densityCurve: densityCurve(matrix, context.seed),
    warnings: [...warnings, ...instability(starts.length * MEASURES[measure].epochSeconds)],
  };
}

export function drawEpochs(
  { eeg }: CleanEeg,
  measure: MeasureName,
  spans: readonly Span[],
  { epochs }: NetworkSettings,
  seed: number,
): { shape: EpochShape; starts: number[] } {
  const shape = shapeOf(eeg, measure);
  const wanted = epochs === 'all' ? Infinity : Number(epochs);
  return { shape, starts: chooseEpochs(spans, shape, wanted, new Random(seed, STREAMS.epochs)) };
}

function instability(seconds: number): string[] {
  if (seconds >= STABLE_SECONDS) return [];
  return [`This network rests on ${seconds} s of EEG. Under ${STABLE_SECONDS} s, much of it is chance.`];
}
