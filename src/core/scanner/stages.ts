/** The stages of cleaning that go over the whole working copy, spread over threads. */
import type { JobContext } from '../analysis.ts';
import { blocksOf } from '../eeg/blocks.ts';
import { endOf } from '../eeg/events.ts';
import { allChannels, type Recording } from '../eeg/recording.ts';
import { scalpChannels } from '../eeg/scalp.ts';
import { addScaled } from './epochs.ts';
import { type GradientSettings, isCutAt } from './gradient.ts';
import lowPassTask from './low-pass.task.ts';
import { dominant } from './peaks.ts';
import { isCleanable } from './probe.ts';
import type { Measure } from './pulse-variation.ts';
import type { PulseSettings } from './pulse.ts';
import removeGradientTask from './remove-gradient.task.ts';
import removePulseTask from './remove-pulse.task.ts';
import { edgeTransients } from './run-edges.ts';
import type { Run } from './run.ts';
import type { WorkingCopy } from './working-copy.ts';

const BLOCK_SECONDS = 20;
/** The artefact must change on this share of the channels within these seconds to be a head movement. */
const MOVED_SHARE = 0.25;
const MOVEMENT_SECONDS = 4;

interface Roles {
  cleanable: number[];
  /** Those that the pulse moves. */
  onHead: number[];
  scalp: number[];
  loops: number[];
}

export function rolesOf({ channels }: Recording): Roles {
  const cleanable = allChannels({ channels }).filter((index) => isCleanable(channels[index]));
  return {
    cleanable,
    onHead: cleanable.filter((index) => ['eeg', 'eog', 'motion'].includes(channels[index].kind)),
    scalp: scalpChannels(channels).filter((index) => cleanable.includes(index)),
    loops: cleanable.filter((index) => channels[index].kind === 'motion' && !channels[index].bad),
  };
}

export async function lowPass(
  recording: Recording,
  runs: readonly Run[],
  copy: WorkingCopy,
  context: JobContext,
): Promise<void> {
  const { rateHz } = copy;
  const blocks = recording.segments.flatMap((segment) =>
    blocksOf([segment], rateHz, BLOCK_SECONDS).map(({ start, end }) => ({ start, end, rateHz, segment })),
  );
  let done = 0;
  for await (const signals of context.mapBlocks(lowPassTask, recording, blocks)) {
    signals.forEach((signal, channel) => copy.write(channel, blocks[done].start, signal));
    context.progress(++done / blocks.length);
  }
  const groups = Map.groupBy(rolesOf(recording).cleanable, (index) => recording.channels[index].rateHz);
  for (const run of runs) {
    for (const side of ['start', 'end'] as const) {
      if (isCutAt(side === 'start' ? run.onset : endOf(run), recording.segments, rateHz)) continue;
      for (const channels of groups.values()) {
        const { start, signals } = edgeTransients(recording, channels, run, side, rateHz);
        copy.read(channels, start, signals[0].length).forEach((values, slot) => {
          addScaled(values, signals[slot], -1);
          copy.write(channels[slot], start, values);
        });
      }
    }
  }
}

export async function removeGradient(
  copy: WorkingCopy,
  { cleanable, scalp }: Roles,
  gradientOf: (channel: number) => GradientSettings,
  pulse: PulseSettings | undefined,
  context: JobContext,
): Promise<{ measures: Measure[][]; movements: number[] }> {
  const inputs = cleanable
    .values()
    .map((channel) => ({ signal: copy.whole(channel), gradient: gradientOf(channel), pulse }));
  const measures: Measure[][] = [];
  const changes: number[] = [];
  let done = 0;
  for await (const result of context.map(removeGradientTask, inputs)) {
    const channel = cleanable[done];
    copy.write(channel, 0, result.signal);
    if (scalp.includes(channel)) measures.push(result.measures);
    changes.push(...result.changes);
    context.progress(++done / cleanable.length);
  }
  const votes = changes.map((onset) => ({
    position: onset,
    height: changes.filter((other) => Math.abs(other - onset) < MOVEMENT_SECONDS).length,
  }));
  const movements = dominant(
    votes.sort((a, b) => a.position - b.position),
    2 * MOVEMENT_SECONDS,
  )
    .filter(({ height }) => height >= MOVED_SHARE * cleanable.length)
    .map(({ position }) => position);
  return { measures, movements };
}

export async function removePulse(
  copy: WorkingCopy,
  channels: readonly number[],
  pulse: PulseSettings,
  context: JobContext,
): Promise<void> {
  const inputs = channels.values().map((channel) => ({ signal: copy.whole(channel), pulse }));
  let done = 0;
  for await (const signal of context.map(removePulseTask, inputs)) {
    copy.write(channels[done], 0, signal);
    context.progress(++done / channels.length);
  }
}
