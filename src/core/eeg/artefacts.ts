/** The extreme-value artefact detector of Hu 2023 (section 2.2.2), which several analyses share. */
import type { JobContext } from '../analysis.ts';
import artefactScan, { artefactSignals } from './artefact-scan.task.ts';
import { blocksOf } from './blocks.ts';
import { intersectSpans, mergeSpans, type Span } from './events.ts';
import type { Recording } from './recording.ts';

export const ARTEFACT_DEFAULTS = { thresholdSd: 7.5, marginSeconds: 0.9 };

const BLOCK_SECONDS = 60;
/** The share of the work that the first pass is expected to take. */
const FIRST_PASS = 0.75;
const STEP = 'Finding artefacts';

/**
 * The stretches in which some channel is more than `thresholdSd` from zero, widened by `marginSeconds`. The
 * first pass measures each channel's standard deviation; the second reads only blocks that hold such a value.
 */
export async function findArtefacts(
  recording: Recording,
  context: JobContext,
  settings: Partial<typeof ARTEFACT_DEFAULTS> = {},
): Promise<Span[]> {
  const { thresholdSd, marginSeconds } = { ...ARTEFACT_DEFAULTS, ...settings };
  const { channels } = artefactSignals(recording);
  const blocks = blocksOf(recording.segments, channels[0].rateHz, BLOCK_SECONDS);

  const totals = new Float64Array(channels.length);
  const peaksByBlock: number[][] = [];
  const everyBlock = blocks.map((block) => ({ block }));
  for await (const { squares, peaks } of context.mapBlocks(artefactScan, recording, everyBlock)) {
    squares.forEach((square, channel) => (totals[channel] += square || 0));
    peaksByBlock.push(peaks);
    context.progress((FIRST_PASS * peaksByBlock.length) / blocks.length, STEP);
  }

  const samples = blocks.reduce((count, { start, end }) => count + end - start, 0);
  const limitsUv = Array.from(totals, (total) => thresholdSd * Math.sqrt(total / samples));
  const suspects = blocks
    .filter((_, index) => peaksByBlock[index].some((peak, channel) => peak > limitsUv[channel]))
    .map((block) => ({ block, limitsUv }));
  const found: Span[][] = [];
  for await (const { excursions } of context.mapBlocks(artefactScan, recording, suspects)) {
    const widened = excursions.map(({ onset, duration }) => ({
      onset: onset - marginSeconds,
      duration: duration + 2 * marginSeconds,
    }));
    found.push(mergeSpans(widened));
    context.progress(FIRST_PASS + ((1 - FIRST_PASS) * found.length) / suspects.length, STEP);
  }
  return intersectSpans(found.flat(), recording.segments);
}
