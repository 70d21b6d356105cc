/** The extreme-value artefact detector of Hu 2023 (section 2.2.2), which several analyses share. */
import type { JobContext } from '../analysis.ts';
import artefactScan, { scannedChannels } from './artefact-scan.task.ts';
import { blocksOf } from './blocks.ts';
import { intersectSpans, type Span, subtractSpans, totalSeconds } from './events.ts';
import type { Recording } from './recording.ts';

export const ARTEFACT_DEFAULTS = { thresholdSd: 7.5, marginSeconds: 0.9 };

export type ArtefactSettings = Partial<typeof ARTEFACT_DEFAULTS> & {
  /** Stretches whose extreme values are known to be EEG, such as marked discharges. */
  spared?: readonly Span[];
};

const BLOCK_SECONDS = 60;
/** The share of the work that the first pass is expected to take. */
const FIRST_PASS = 0.75;
const STEP = 'Finding artefacts';

/**
 * The stretches in which some channel is more than `thresholdSd` from zero or most channels are constant,
 * widened by `marginSeconds`. The first pass measures each channel's standard deviation; the second reads only
 * the blocks that hold an extreme value.
 */
export async function findArtefacts(
  recording: Recording,
  context: JobContext,
  settings: ArtefactSettings = {},
): Promise<Span[]> {
  const { thresholdSd, marginSeconds, spared = [] } = { ...ARTEFACT_DEFAULTS, ...settings };
  const { channels } = scannedChannels(recording);
  const { rateHz } = channels[0];
  const blocks = blocksOf(recording.segments, rateHz, BLOCK_SECONDS);

  const totals = new Float64Array(channels.length);
  const peaksByBlock: number[][] = [];
  const dropouts: Span[] = [];
  let liveSamples = blocks.reduce((count, { start, end }) => count + end - start, 0);
  const everyBlock = blocks.map((block) => ({ block }));
  for await (const scan of context.mapBlocks(artefactScan, recording, everyBlock)) {
    scan.squares.forEach((square, channel) => (totals[channel] += square || 0));
    peaksByBlock.push(scan.peaks);
    dropouts.push(...scan.dropouts);
    liveSamples -= totalSeconds(scan.dropouts) * rateHz;
    context.progress((FIRST_PASS * peaksByBlock.length) / blocks.length, STEP);
  }

  const limitsUv = Array.from(totals, (total) => thresholdSd * Math.sqrt(total / liveSamples));
  const suspects = blocks
    .filter((_, index) => peaksByBlock[index].some((peak, channel) => peak > limitsUv[channel]))
    .map((block) => ({ block, limitsUv }));
  const extremes: Span[][] = [];
  for await (const { excursions } of context.mapBlocks(artefactScan, recording, suspects)) {
    extremes.push(excursions);
    context.progress(FIRST_PASS + ((1 - FIRST_PASS) * extremes.length) / suspects.length, STEP);
  }

  const widened = [...dropouts, ...subtractSpans(extremes.flat(), spared)].map(({ onset, duration }) => ({
    onset: onset - marginSeconds,
    duration: duration + 2 * marginSeconds,
  }));
  return intersectSpans(widened, recording.segments);
}
