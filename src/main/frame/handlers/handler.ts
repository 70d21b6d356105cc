import type { z } from 'zod';
import type { Endpoint } from '../../../shared/endpoint.ts';
import type { EventChange } from '../../../shared/api/events.ts';
import { explain } from '../failures.ts';
import type { Host } from '../host.ts';
import type { Disk } from '../jobs/disk.ts';
import type { JobRunner } from '../jobs/job-runner.ts';
import type { Library } from '../studies/library.ts';
import type { RecordingFiles } from '../studies/recording-files.ts';

/** What a handler has to work with. */
export interface Services {
  host: Host;
  library: Library;
  recordings: RecordingFiles;
  jobs: JobRunner;
  /** For any file outside the library: a handler itself never waits on one. */
  disk: Disk;
  /** Files that the window has yet to open. */
  openRequests: string[];
  /** Why files of a folder, watched or added, did not become studies; by path. */
  refusedFiles: Map<string, string>;
  /** Has the window fetch again whatever it shows from these topics. */
  changed(...topics: string[]): void;
  /** Sends a change of events to the window, and hands it back. */
  publish(change: EventChange): EventChange;
}

/** Enough for work that the command line does too, which runs its jobs itself. */
export type JobServices = Pick<Services, 'library' | 'recordings' | 'changed' | 'publish'> & {
  jobs: Pick<JobRunner, 'run'>;
};

/** Each topic exports a list of these by default, for `entry/handler-table.ts`. */
export interface Handler {
  endpoint: Endpoint;
  answer(input: never, services: Services): unknown;
}

export function handle<Schema extends z.ZodType, Output>(
  endpoint: Endpoint<Schema, Output>,
  answer: (input: z.output<Schema>, services: Services) => NoInfer<Output> | Promise<NoInfer<Output>>,
): Handler {
  return { endpoint, answer };
}

/** Catches the failure of work that goes on after its call has been answered. */
export function tellWindow({ host }: Services): (error: unknown) => void {
  return (error) => {
    const { kind, message } = explain(error);
    if (kind !== 'cancelled') host.push({ type: 'problem', message });
  };
}
