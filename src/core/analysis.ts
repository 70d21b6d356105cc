import type { z } from 'zod';
import type { Reading } from './eeg/reading.ts';
import type { Recording } from './eeg/recording.ts';
import { reusingSamples } from './release.ts';

/** Pure work on plain data that any thread can do. It is the default export of `<name>.task.ts`. */
export interface Task<Input, Output> {
  name: string;
  run(input: Input): Output;
}

/**
 * Like a task, for work that reads its own part of a recording. One that takes seconds calls `giveWay` often: it waits
 * while the job is to stand still, and throws once the job has been cancelled.
 */
export interface BlockTask<Input, Output> {
  name: string;
  run(input: Input, recording: Recording, giveWay?: () => void): Output;
}

export interface JobContext {
  readonly seed: number;
  /** Reports a share from 0 to 1. Call it often: it throws once the job has been cancelled. */
  progress(fraction: number, step?: string): void;
  /** Spreads tasks over the threads allowed. Results come in input order, and only a few are held at once. */
  map<Input, Output>(task: Task<Input, Output>, inputs: Iterable<Input>): AsyncIterable<Output>;
  /** The same for block tasks. Only a recording with a `source` can go to other threads. */
  mapBlocks<Input, Output>(
    task: BlockTask<Input, Output>,
    recording: Recording,
    inputs: Iterable<Input>,
  ): AsyncIterable<Output>;
}

/**
 * One method, defined once: the job runner, the command line, the settings form and the report's methods
 * section all derive from it. It is the default export of `<name>.analysis.ts`.
 */
export interface Analysis<Schema extends z.ZodObject = z.ZodObject, Input = unknown, Result = unknown> {
  name: string;
  title: string;
  /** Raised when the same parameters would give another result. */
  version: number;
  /** Set when it only serves the screen. Its runs are in no report, so looking at a study leaves a signed one standing. */
  isDisplayOnly?: boolean;
  /**
   * How much of the recording's reading it uses: the artefact map, or that and the seizures and runs. A host that
   * keeps them then hands them in, and `run` takes them with `artefactsOf` or `readingOf`, which otherwise work
   * them out.
   */
  reads?: 'artefacts' | 'patterns';
  /** For an analysis that needs the reading with some settings only. */
  readsWith?(parameters: z.output<Schema>): boolean;
  /**
   * A flat object of numbers, booleans, enums, strings and lists of strings, each with a default or optional,
   * and each with `.meta({ title, unit?, description? })`. `lowHz` becomes the flag `--low-hz`.
   */
  parameters: Schema;
  /** `input` is what the method needs beyond settings, such as marks or a reference. All data is plain. */
  run(
    request: { recording: Recording; parameters: z.output<Schema>; input: Input; reading?: Reading },
    context: JobContext,
  ): Promise<Result>;
}

export type ParametersOf<A extends Analysis> = z.output<A['parameters']>;
export type InputOf<A extends Analysis> = Parameters<A['run']>[0]['input'];
export type ResultOf<A extends Analysis> = Awaited<ReturnType<A['run']>>;

export function defineAnalysis<Schema extends z.ZodObject, Input, Result>(
  analysis: Analysis<Schema, Input, Result>,
): Analysis<Schema, Input, Result> {
  return analysis;
}

/** A block task whose output holds none of the samples that it reads or filters, so that their memory serves the next. */
export function defineScan<Input, Output>({ name, run }: BlockTask<Input, Output>): BlockTask<Input, Output> {
  return { name, run: (input, recording) => reusingSamples(() => run(input, recording)) };
}

/** How much of the reading an analysis wants with these parameters; undefined for none. */
export function readingWanted(analysis: Analysis, parameters: Record<string, unknown>): Analysis['reads'] {
  return analysis.readsWith?.(parameters) === false ? undefined : analysis.reads;
}

export const DEFAULT_SEED = 1;

/** A context that does all work on the calling thread. */
export function inlineContext(
  seed = DEFAULT_SEED,
  progress: JobContext['progress'] = () => {},
  giveWay?: () => void,
): JobContext {
  return {
    seed,
    progress,
    async *map(task, inputs) {
      for (const input of inputs) yield task.run(input);
    },
    async *mapBlocks(task, recording, inputs) {
      for (const input of inputs) yield task.run(input, recording, giveWay);
    },
  };
}

/** The same context for one stage of a job, whose 0 to 1 fills the stretch `from` to `to` of the whole. */
export function stage(context: JobContext, from: number, to: number, step?: string): JobContext {
  return {
    ...context,
    progress: (fraction, inner) => context.progress(from + fraction * (to - from), inner ?? step),
  };
}
