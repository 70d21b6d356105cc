import { setImmediate as nextTurn } from 'node:timers/promises';
import { z } from 'zod';
import type { Outcome } from '../../shared/outcome.ts';
import chosenFiles from '../frame/exchange/chosen-files.task.ts';
import pages from '../frame/exchange/pages.task.ts';
import { attempt } from '../frame/failures.ts';
import { sweepOwn } from '../frame/files/temporaries.ts';
import type { Services } from '../frame/handlers/handler.ts';
import type { Host } from '../frame/host.ts';
import { loadKernelsFromInstallation } from '../frame/installation.ts';
import { Disk } from '../frame/jobs/disk.ts';
import { JobRunner } from '../frame/jobs/job-runner.ts';
import { Library } from '../frame/studies/library.ts';
import { asReader } from '../frame/studies/reader.ts';
import recordingFile from '../frame/studies/recording-file.task.ts';
import { RecordingFiles } from '../frame/studies/recording-files.ts';
import { FolderWatch } from '../frame/work-list/folder-watch.ts';
import { PassQueue } from '../methods/first-pass/pass-queue.ts';
import { handlerOf } from './handler-table.ts';

/** Beyond this a window fetches the list itself, unless it has the change already as the answer to its call. */
const MOST_EVENTS_PUSHED = 20_000;

/** A route of each module that a window needs for its first screen. */
const FIRST_ROUTES = [
  'session.info',
  'jobs.list',
  'studies.workList',
  'events.list',
  'pages.read',
  'library.checkRecords',
];

/** The main process, the same under both hosts. */
export interface Application {
  /** `reader` is the name that the calling window's reader gave. */
  call(name: string, input: unknown, reader?: string): Promise<Outcome<unknown>>;
  requestOpen(path: string): void;
  close(): Promise<void>;
}

export function startApplication(
  dataFolder: string,
  host: Host,
  startDisk = Disk.onItsOwnThread,
): Application {
  loadKernelsFromInstallation();
  const library = new Library(dataFolder);
  const disk = startDisk();
  void attempt(() =>
    Promise.all([
      disk.load(recordingFile),
      disk.load(pages),
      disk.call(chosenFiles, 'sweepAbandoned', dataFolder),
    ]),
  );
  const services: Services = {
    host,
    library,
    disk,
    recordings: new RecordingFiles(library, disk, () => services.changed('studies')),
    jobs: new JobRunner((jobs) => host.push({ type: 'jobs', jobs })),
    openRequests: [],
    refusedFiles: new Map(),
    changed(...topics) {
      host.push({ type: 'changed', topics });
      if (topics.includes('studies')) passes.wake();
    },
    publish(change) {
      const { timelineId, revision, put, removed } = change;
      const isLarge = put.length + removed.length > MOST_EVENTS_PUSHED;
      host.push(isLarge ? { type: 'eventsOutdated', timelineId, revision } : { type: 'events', change });
      return change;
    },
  };
  const passes = new PassQueue(services);
  const watch = new FolderWatch(services, startDisk);
  library.firstPasses.retryThoseAway();
  passes.wake();
  watch.start();
  const loading = attempt(() => prepareFirstScreen(services));
  return {
    call: (name, input, reader) => attempt(() => asReader(reader, () => dispatch(name, input, services))),
    requestOpen(path) {
      services.openRequests.push(path);
      services.changed('session');
    },
    async close() {
      passes.close();
      await loading;
      await watch.close();
      await services.jobs.close();
      await disk.close();
      services.library.close();
      sweepOwn();
    },
  };
}

/** Uses the time that the window takes to open. */
async function prepareFirstScreen({ library, openRequests }: Services): Promise<void> {
  await nextTurn();
  await Promise.all(FIRST_ROUTES.map(handlerOf));
  if (openRequests.length === 0) library.workList.asJson();
}

async function dispatch(name: string, input: unknown, services: Services): Promise<unknown> {
  const handler = await handlerOf(name);
  const checked = handler.endpoint.input.safeParse(input);
  if (!checked.success) throw new Error(`The call ${name} was malformed: ${z.prettifyError(checked.error)}`);
  return handler.answer(checked.data as never, services);
}
