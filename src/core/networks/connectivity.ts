/** The two passes that make a network, spread over threads: the null, and the count of significant epochs. */
import { type JobContext, stage } from '../analysis.ts';
import type { Recording } from '../eeg/recording.ts';
import { clamp } from '../stats/descriptive.ts';
import { Random } from '../stats/random.ts';
import { inBatches } from '../stats/sampling.ts';
import { type Epoch, epochBytes, type EpochShape } from './coupling.ts';
import { linkCount, matrixOf } from './links.ts';
import networkCounts from './network-counts.task.ts';
import networkEpochs from './network-epochs.task.ts';
import networkNull from './network-null.task.ts';
import { requestsFor } from './signals.ts';
import { nullDraws, nullPlan, thinned, thresholdsOf } from './significance.ts';

/** The null draws on at most this many epochs, which keeps memory flat however long the recording is. */
const MOST_POOLED = 480;
/** Each thread gets a copy of the pool, so a dense montage pools fewer. */
const POOL_BYTES = 48e6;
const FEWEST_POOLED = 96;
/** Pooled epochs are taken several in a row, since each read also costs the filter's margins. */
const POOLED_IN_A_ROW = 8;
/** Links times draws in one task: a fraction of a second, and several times the cost of sending it the pool. */
const LINKS_PER_TASK = 100_000;
const FEWEST_DRAWS_PER_TASK = 250;

/** The streams of the seed. */
export const STREAMS = { epochs: 1, pool: 2, draws: 3, planting: 4 } as const;

/** Gives `take` every epoch in turn. */
export async function forEachEpoch(
  recording: Recording,
  shape: EpochShape,
  starts: readonly number[],
  context: JobContext,
  take: (epoch: Epoch) => void,
): Promise<void> {
  let done = 0;
  for await (const epochs of context.mapBlocks(networkEpochs, recording, requestsFor(shape, starts))) {
    for (const epoch of epochs) take(epoch);
    done += epochs.length;
    context.progress(done / starts.length, 'Reading epochs');
  }
}

/** The value that each link must pass, from pairs of unrelated epochs. */
export async function nullThresholds(
  recording: Recording,
  shape: EpochShape,
  starts: readonly number[],
  permutations: number,
  context: JobContext,
): Promise<Float32Array> {
  const plan = nullPlan(shape, permutations);
  const poolSize = clamp(POOL_BYTES / epochBytes(shape), FEWEST_POOLED, MOST_POOLED);
  const pooled = new Random(context.seed, STREAMS.pool)
    .shuffled(inBatches(starts, POOLED_IN_A_ROW))
    .slice(0, Math.floor(poolSize / POOLED_IN_A_ROW))
    .flat()
    .sort((a, b) => a - b);
  const pool: Epoch[] = [];
  await forEachEpoch(recording, shape, pooled, stage(context, 0, 0.3), (epoch) =>
    pool.push(thinned(epoch, plan.stride)),
  );

  const draws = nullDraws(pool.length, plan.draws, new Random(context.seed, STREAMS.draws));
  const perTask =
    plan.stride * Math.max(FEWEST_DRAWS_PER_TASK, Math.floor(LINKS_PER_TASK / linkCount(shape.channels)));
  const tasks = inBatches(draws, perTask).map((part) => ({ shape: plan.shape, pool, draws: part }));
  const rows: Float32Array[] = [];
  for await (const part of context.map(networkNull, tasks)) {
    for (const row of part) rows.push(row);
    context.progress(0.3 + (0.7 * rows.length) / (2 * draws.length), 'Permuting epochs');
  }
  return thresholdsOf(rows);
}

/** The share of the epochs in which each pair of channels passes its threshold, and how many pass in each epoch. */
export async function significantLinks(
  recording: Recording,
  shape: EpochShape,
  starts: readonly number[],
  thresholds: Float32Array,
  context: JobContext,
): Promise<{ matrix: number[][]; byEpoch: number[] }> {
  const requests = requestsFor(shape, starts).map((request) => ({ ...request, thresholds }));
  const totals = new Float64Array(thresholds.length);
  const byEpoch: number[] = [];
  for await (const counts of context.mapBlocks(networkCounts, recording, requests)) {
    counts.byLink.forEach((count, link) => (totals[link] += count));
    byEpoch.push(...counts.byEpoch);
    context.progress(byEpoch.length / starts.length, 'Measuring links');
  }
  const shares = totals.map((total) => total / starts.length);
  return { matrix: matrixOf(shares, shape.channels), byEpoch };
}
