/** The detector of Omidvarnia 2020, with thresholds at percentiles, since one event dominates the score's range. */
import type { JobContext } from '../analysis.ts';
import { meanAndLimits } from '../dsp/mix.ts';
import { type SampleRange, runsAbove } from '../dsp/runs.ts';
import { blocksOf } from '../eeg/blocks.ts';
import { LABELS, type Span, subtractSpans } from '../eeg/events.ts';
import { type Recording, sampleRange } from '../eeg/recording.ts';
import { type GpfaEvent, MERGE_SECONDS, type GpfaScores } from './detector.ts';
import envelopeScan from './envelope-scan.task.ts';
import { analyticGains, type Bands, MARGIN_SECONDS, WINDOW_SECONDS } from './envelope-score.ts';
import { GPFA_RATE_HZ } from './scene.ts';

/** Without marks to choose by, the strictest of the paper's thresholds. */
export const DEFAULT_PERCENTILE = 0.95;
const BLOCKS_A_TASK = 6;
/** Percentiles come from a histogram, which is far quicker than sorting and within 0.01 of a score. */
const HISTOGRAM_BINS = 2 ** 18;

/** The score at every sample of the time line, NaN where nothing was recorded. */
export async function scoreSamples(
  recording: Recording,
  bands: Bands,
  context: JobContext,
): Promise<Float32Array> {
  const blocks = blocksOf(
    recording.segments,
    GPFA_RATE_HZ,
    WINDOW_SECONDS - 2 * MARGIN_SECONDS,
    MARGIN_SECONDS,
  );
  const gains = bands.map(analyticGains);
  const batches = Map.groupBy(blocks, (_, index) => Math.floor(index / BLOCKS_A_TASK)).values();
  const scans = batches.map((batch) => ({ blocks: batch, gains }));
  const score = new Float32Array(blocks.at(-1)?.end ?? 0).fill(NaN);
  let done = 0;
  for await (const parts of context.mapBlocks(envelopeScan, recording, scans)) {
    for (const part of parts) score.set(part, blocks[done++].start);
    context.progress(done / blocks.length, 'Scoring the envelopes');
  }
  return score;
}

/** Levels are percentiles of the score inside `searched`, as shares. */
export async function scoreEnvelopes(
  recording: Recording,
  searched: readonly Span[],
  bands: Bands,
  context: JobContext,
): Promise<GpfaScores> {
  const score = await scoreSamples(recording, bands, context);
  for (const span of subtractSpans(recording.segments, searched)) {
    const { start, end } = sampleRange(span, GPFA_RATE_HZ);
    score.fill(NaN, start, end);
  }
  const thresholdAt = percentilesOf(score);
  const eventOf = (run: SampleRange): GpfaEvent => ({
    onset: run.start / GPFA_RATE_HZ,
    duration: (run.end - run.start) / GPFA_RATE_HZ,
    label: LABELS.gpfa,
    score: highest(score, run.start, run.end),
  });
  return {
    thresholdAt,
    eventsAt: (level) => merged(runsAbove(score, thresholdAt(level))).map(eventOf),
    peaks(rateHz) {
      const step = GPFA_RATE_HZ / rateHz;
      return new Float32Array(Math.ceil(score.length / step)).map((_, index) =>
        highest(score, Math.floor(index * step), Math.min(score.length, (index + 1) * step)),
      );
    },
  };
}

/** NaN when every value is. */
function highest(values: Float32Array, start: number, end: number): number {
  let most = -Infinity;
  for (let i = start; i < end; i++) if (values[i] > most) most = values[i];
  return most === -Infinity ? NaN : most;
}

function merged(runs: readonly SampleRange[]): SampleRange[] {
  const events: SampleRange[] = [];
  for (const run of runs) {
    const last = events.at(-1);
    if (last && run.start - last.end < MERGE_SECONDS * GPFA_RATE_HZ) last.end = run.end;
    else events.push(run);
  }
  return events;
}

function percentilesOf(values: Float32Array): (share: number) => number {
  const { low: lowest, high } = meanAndLimits(values);
  const width = (high - lowest) / (HISTOGRAM_BINS - 1) || 1;
  const counts = new Int32Array(HISTOGRAM_BINS);
  for (let i = 0; i < values.length; i++)
    if (values[i] >= lowest) counts[Math.floor((values[i] - lowest) / width)]++;
  for (let bin = 1; bin < HISTOGRAM_BINS; bin++) counts[bin] += counts[bin - 1];
  return (share) => {
    const wanted = share * counts[HISTOGRAM_BINS - 1];
    let bin = 0;
    while (counts[bin] < wanted) bin++;
    return lowest + (bin + 0.5) * width;
  };
}
