/** The stages of cleaning that go over the whole working copy, spread over threads. */
import { type BlockTask, type JobContext, stage, type Task } from '../analysis.ts';
import { blocksOf } from '../eeg/blocks.ts';
import { endOf } from '../eeg/events.ts';
import { allChannels, type Recording } from '../eeg/recording.ts';
import { scalpChannels } from '../eeg/scalp.ts';
import { release } from '../release.ts';
import { addScaled } from './epochs.ts';
import { type GradientSettings, isCutAt } from './gradient/gradient.ts';
import edgeTransientsTask from './gradient/edge-transients.task.ts';
import lowPassTask from './low-pass.task.ts';
import measureBeatsTask from './pulse/measure-beats.task.ts';
import { dominant } from './peaks.ts';
import { isCleanable } from './volumes/probe.ts';
import { alignedToPulse, pulseChannels } from './pulse/timing.ts';
import { type Measure, sharedVariations } from './pulse/variation.ts';
import type { PulseSettings } from './pulse/pulse.ts';
import removeGradientTask from './gradient/remove-gradient.task.ts';
import removePulseTask from './pulse/remove-pulse.task.ts';
import findScanningTask from './volumes/find-scanning.task.ts';
import type { Scanning } from './volumes/scanning.ts';
import type { ScanRun } from './volumes/run.ts';
import type { WorkingCopy } from './working-copy.ts';

/** Of all channels at the new rate: 20 s of 64. */
const BLOCK_SAMPLES = 320_000;
/** The artefact must change on this share of the channels within these seconds to be a head movement. */
const MOVED_SHARE = 0.25;
const MOVEMENT_SECONDS = 4;

type InputTo<T> = T extends BlockTask<infer Input, unknown> ? Input : never;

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

/** Times the volumes on another thread, if there is one, so that this one can filter meanwhile. */
export async function timeVolumes(
  recording: Recording,
  input: InputTo<typeof findScanningTask>,
  context: JobContext,
): Promise<Scanning> {
  // The last of a list stays on this thread, but an iterator does not say which is its last.
  const [scanning] = await Array.fromAsync(context.mapBlocks(findScanningTask, recording, [input].values()));
  return scanning;
}

export async function lowPass(recording: Recording, copy: WorkingCopy, context: JobContext): Promise<void> {
  const { rateHz } = copy;
  const seconds = Math.ceil(BLOCK_SAMPLES / copy.channels.length / rateHz);
  const blocks = recording.segments.flatMap((segment) =>
    blocksOf([segment], rateHz, seconds).map(({ start, end }) => ({ start, end, rateHz, segment })),
  );
  let done = 0;
  for await (const signals of context.mapBlocks(lowPassTask, recording, blocks)) {
    signals.forEach((signal, channel) => copy.write(channel, blocks[done].start, signal));
    release(...signals);
    context.progress(++done / blocks.length);
  }
}

/** Takes out what the low-pass made of the artefact's starts and stops. */
export async function removeEdgeTransients(
  recording: Recording,
  runs: readonly ScanRun[],
  copy: WorkingCopy,
  context: JobContext,
): Promise<void> {
  const { rateHz } = copy;
  const groups = Map.groupBy(rolesOf(recording).cleanable, (index) => recording.channels[index].rateHz);
  const edges = runs.flatMap((run) =>
    (['start', 'end'] as const)
      .filter((side) => !isCutAt(side === 'start' ? run.onset : endOf(run), recording.segments, rateHz))
      .flatMap((side) => [...groups.values()].map((channels) => ({ channels, run, side, rateHz }))),
  );
  let done = 0;
  for await (const { start, signals } of context.mapBlocks(edgeTransientsTask, recording, edges)) {
    const { channels } = edges[done++];
    copy.read(channels, start, signals[0].length).forEach((values, slot) => {
      addScaled(values, signals[slot], -1);
      copy.write(channels[slot], start, values);
    });
  }
}

/** Gives the times of head movements. */
export async function removeGradient(
  copy: WorkingCopy,
  { cleanable }: Roles,
  gradientOf: (channel: number) => GradientSettings,
  pulse: PulseSettings | undefined,
  context: JobContext,
): Promise<number[]> {
  const changes: number[] = [];
  const inputOf = (channel: number): InputTo<typeof removeGradientTask> => ({
    signal: copy.whole(channel),
    gradient: gradientOf(channel),
    pulse,
  });
  await eachChannel(removeGradientTask, cleanable, inputOf, context, (result, channel) => {
    copy.write(channel, 0, result.signal);
    release(result.signal);
    changes.push(...result.changes);
  });
  const votes = changes
    .sort((a, b) => a - b)
    .map((position) => ({
      position,
      height: changes.filter((other) => Math.abs(other - position) < MOVEMENT_SECONDS).length,
    }));
  return dominant(votes, 2 * MOVEMENT_SECONDS)
    .filter(({ height }) => height >= MOVED_SHARE * cleanable.length)
    .map(({ position }) => position);
}

export async function removePulse(
  copy: WorkingCopy,
  { scalp, onHead }: Roles,
  settings: PulseSettings,
  context: JobContext,
): Promise<void> {
  const pulse = { ...settings };
  const inputOf = (channel: number): InputTo<typeof removePulseTask> => ({
    signal: copy.whole(channel),
    pulse,
  });
  if (pulse.method === 'adaptive' && scalp.length > 0) {
    const some = pulseChannels(scalp).map((channel) => copy.whole(channel));
    pulse.beats = alignedToPulse(pulse.beats, some, copy.rateHz);
    const measures: Measure[][] = [];
    await eachChannel(measureBeatsTask, scalp, inputOf, stage(context, 0, 0.4), (result) =>
      measures.push(result),
    );
    pulse.variations = sharedVariations(measures, pulse.beats);
  }
  await eachChannel(removePulseTask, onHead, inputOf, stage(context, 0.4, 1), (signal, channel) =>
    copy.write(channel, 0, signal),
  );
}

/** Each input is made only when a thread is ready for it, so that few channels are in memory at once. */
async function eachChannel<Input, Output>(
  task: Task<Input, Output>,
  channels: readonly number[],
  inputOf: (channel: number) => Input,
  context: JobContext,
  take: (output: Output, channel: number) => void,
): Promise<void> {
  let done = 0;
  for await (const output of context.map(task, channels.values().map(inputOf))) {
    take(output, channels[done]);
    context.progress(++done / channels.length);
  }
}
