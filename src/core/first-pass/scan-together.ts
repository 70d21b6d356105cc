/**
 * Lets analyses share one reading of a recording without knowing of each other. Each is run as far as its scan, to
 * learn the blocks that it wants. All blocks are then done in order of time, and each analysis, run again, is handed
 * its own. So its result is the one that it would give alone.
 */
import type { JobContext } from '../analysis.ts';
import type { Recording } from '../eeg/recording.ts';
import { releaseReused } from '../release.ts';
import sharedScan, {
  BLOCK_SHARERS,
  type BlockScan,
  type ScanOutcome,
  SHARING_TASKS,
} from './shared-scan.task.ts';

/** Just under the length of most tasks' blocks, so that a stretch holds one of each. */
const STRETCH_SECONDS = 599;
/** A routine EEG's stretches. In so few, a thread spends as long compiling a scan as running it. */
const FEW_STRETCHES = { least: 2, most: 4 };

/** None where the analysis does not get as far as a scan; it says why when it is run in earnest. */
async function scansOf(
  start: (context: JobContext) => Promise<unknown>,
  context: JobContext,
): Promise<BlockScan[]> {
  let scans: BlockScan[] = [];
  const mapBlocks: JobContext['mapBlocks'] = ({ name }, _, inputs) => {
    const sharing = SHARING_TASKS.get(name);
    if (sharing) scans = Array.from(inputs, (input) => ({ ...sharing.spanOf(input), task: name, input }));
    throw new Error('The blocks are known.');
  };
  await start({ ...context, progress() {}, mapBlocks }).catch(() => {});
  return scans;
}

function inStretches(scans: readonly BlockScan[]): BlockScan[][] {
  const stretches: BlockScan[][] = [];
  // Rounded, so that blocks of one time at different rates keep the order of their analyses.
  for (const scan of scans.toSorted((a, b) => Math.round(a.onset) - Math.round(b.onset))) {
    const last = stretches.at(-1);
    if (last && scan.onset < last[0].onset + STRETCH_SECONDS) last.push(scan);
    else stretches.push([scan]);
  }
  return stretches;
}

/** What one thread does at a time: a stretch, or all of a short file's stretches for half of the analyses. */
function sharesOf(scans: readonly BlockScan[], { source }: Recording): BlockScan[][][] {
  const stretches = inStretches(scans);
  const isShort = stretches.length >= FEW_STRETCHES.least && stretches.length <= FEW_STRETCHES.most;
  if (!source || !isShort) return stretches.map((stretch) => [stretch]);
  return [false, true]
    .map((wanted) => inStretches(scans.filter(({ task }) => BLOCK_SHARERS.includes(task) === wanted)))
    .filter(({ length }) => length > 0);
}

/** Gives a `mapBlocks` that has the analyses' scans ready, each for one use, and passes any other work on. */
export async function scanTogether(
  recording: Recording,
  starts: readonly ((context: JobContext) => Promise<unknown>)[],
  context: JobContext,
): Promise<JobContext['mapBlocks']> {
  const wanted = await Promise.all(starts.map((start) => scansOf(start, context)));
  const shares = sharesOf(wanted.flat(), recording);
  const ready = new Map<string, ScanOutcome[]>();
  let done = 0;
  for await (const outcomes of context.mapBlocks(sharedScan, recording, shares)) {
    shares[done++].flat().forEach(({ task }, index) => {
      if (!ready.has(task)) ready.set(task, []);
      ready.get(task)!.push(outcomes[index]);
    });
    context.progress(done / shares.length);
  }
  releaseReused();
  return async function* (task, source, inputs) {
    const outcomes = ready.get(task.name);
    ready.delete(task.name);
    if (!outcomes || outcomes.includes(null)) return yield* context.mapBlocks(task, source, inputs);
    for (const outcome of outcomes) yield outcome!.output as never;
  };
}
