/** Does the scans of several analyses on one stretch of a recording, which is read and filtered once for all. */
import eyesScan from '../alpha/eyes-scan.task.ts';
import { RATE_HZ as ALPHA_RATE_HZ } from '../alpha/signals.ts';
import type { BlockTask } from '../analysis.ts';
import artefactBlock from '../artefacts/artefact-block.task.ts';
import { spanOfBlock } from '../eeg/eeg-block.ts';
import { endOf, type Span } from '../eeg/events.ts';
import { held } from '../eeg/held.ts';
import { allChannels, type Recording } from '../eeg/recording.ts';
import gpfaScan from '../gpfa/gpfa-scan.task.ts';
import { GPFA_RATE_HZ } from '../gpfa/scene.ts';
import { CHAIN_RATE_HZ } from '../patterns/chains.ts';
import patternBlock from '../patterns/pattern-block.task.ts';
import { reusingSamples } from '../release.ts';
import slowingBlock from '../slowing/slowing-block.task.ts';
import candidateBlock from '../spikes/candidates/candidate-block.task.ts';
import trendBlock from '../trends/trend-block.task.ts';

interface SharingTask {
  task: BlockTask<unknown, unknown>;
  /** The stretch that an input reports on, without its margins. */
  spanOf(input: unknown): Span;
}

function sharing<Input>(
  task: BlockTask<Input, unknown>,
  spanOf: (input: Input) => Span,
): [string, SharingTask] {
  return [task.name, { task, spanOf }];
}

/** The tasks that can share a reading, by name. */
export const SHARING_TASKS = new Map([
  sharing(artefactBlock, ({ block, layout }) => spanOfBlock(block, layout.rateHz)),
  sharing(candidateBlock, ({ block, layout }) => spanOfBlock(block, layout.rateHz)),
  sharing(trendBlock, ({ block, layout }) => spanOfBlock(block, layout.rateHz)),
  sharing(patternBlock, (block) => spanOfBlock(block, CHAIN_RATE_HZ)),
  sharing(slowingBlock, (block) => spanOfBlock(block, CHAIN_RATE_HZ)),
  sharing(eyesScan, ({ block }) => spanOfBlock(block, ALPHA_RATE_HZ)),
  sharing(gpfaScan, (block) => spanOfBlock(block, GPFA_RATE_HZ)),
]);

/** Those that work on one filtered `EegBlock`. They are about half of the work. */
export const BLOCK_SHARERS = [artefactBlock, candidateBlock, trendBlock].map(({ name }) => name);

/** One block of one task. */
export interface BlockScan extends Span {
  task: string;
  input: unknown;
}

/** The widest margin of any task, which is GPFA's, and the reach of resampling. */
const MARGIN_SECONDS = 62;

/** A scan that fails gives null, and fails again when its own analysis comes to do it. */
export type ScanOutcome = { output: unknown } | null;

function scanStretch(scans: readonly BlockScan[], recording: Recording): ScanOutcome[] {
  const onset = Math.max(0, scans[0].onset - MARGIN_SECONDS);
  const end = Math.min(recording.durationSeconds + 1, Math.max(...scans.map(endOf)) + MARGIN_SECONDS);
  const scanned = allChannels(recording).filter((index) => {
    const { kind, bad } = recording.channels[index];
    return (kind === 'eeg' || kind === 'ecg') && !bad;
  });
  const stretch = held(recording, scanned, { onset, duration: end - onset });
  return scans.map(({ task, input }) => {
    try {
      return { output: SHARING_TASKS.get(task)!.task.run(input, stretch) };
    } catch {
      return null;
    }
  });
}

/** Gives the outcomes of all its stretches in one list. */
const sharedScan: BlockTask<BlockScan[][], ScanOutcome[]> = {
  name: 'shared-scan',
  run: (stretches, recording, giveWay) =>
    stretches.flatMap((scans) => {
      giveWay?.();
      return reusingSamples(() => scanStretch(scans, recording));
    }),
};

export default sharedScan;
