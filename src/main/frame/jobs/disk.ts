/**
 * Short work on files outside the library, such as reading a page. It has a thread of its own, so that a slow or
 * dead share never holds up the main one.
 */
import type { Piscina } from 'piscina';
import type { RecordingSource } from '../../../core/eeg/recording.ts';
import { CancelledError } from '../../../core/errors.ts';
import { unwrap } from '../../../shared/outcome.ts';
import { closeOpenFiles, withOpenFile } from '../files/open-files.ts';
import type { OpenRecording } from '../files/open-recording.ts';
import { startWorkers, type TaskMessage } from './threads.ts';

export type Operations<First> = Record<string, (first: First, ...rest: never[]) => unknown>;
export type ArgumentsOf<Operation> = Operation extends (first: never, ...rest: infer Rest) => unknown
  ? Rest
  : never;

interface OperationCall {
  operation: string;
  values: unknown[];
}

/** The default export of `<name>.task.ts`. Each operation's first argument is a path, or else an open recording. */
export interface DiskTask<Table> {
  name: string;
  operations: Table;
  run(call: OperationCall, recording?: OpenRecording): unknown;
}

export function defineDiskTask<Table extends Operations<never>>(
  name: string,
  operations: Table,
): DiskTask<Table> {
  return {
    name,
    operations,
    run: ({ operation, values }, recording) =>
      Reflect.apply(operations[operation], undefined, recording ? [recording, ...values] : values),
  };
}

/** A thread that has been on one file for this long is left to it, and other files get a new thread. */
const PATIENCE_MS = 1000;
const MOST_LEFT_WAITING = 3;

interface Request {
  path: string;
  start(thread: Piscina): Promise<unknown>;
}

function startThread(): Piscina {
  return startWorkers(1, { minThreads: 1 });
}

export class Disk {
  private readonly start?: () => Piscina;
  private thread?: Piscina;
  private isBusy = false;
  private isClosed = false;
  private readonly queue: Request[] = [];
  private readonly leftWaiting = new Map<Piscina, string>();

  /** Without a way to start threads, the caller's does the work, which suits the command line. */
  constructor(start?: () => Piscina) {
    this.start = start;
    this.thread = start?.();
  }

  static onItsOwnThread(): Disk {
    return new Disk(startThread);
  }

  call<Table extends Operations<string>, Name extends keyof Table & string>(
    task: DiskTask<Table>,
    operation: Name,
    path: string,
    ...rest: ArgumentsOf<Table[Name]>
  ): Promise<Awaited<ReturnType<Table[Name]>>> {
    return this.run(task, { operation, values: [path, ...rest] }, path);
  }

  read<Table extends Operations<OpenRecording>, Name extends keyof Table & string>(
    task: DiskTask<Table>,
    operation: Name,
    source: RecordingSource,
    ...values: ArgumentsOf<Table[Name]>
  ): Promise<Awaited<ReturnType<Table[Name]>>> {
    return this.run(task, { operation, values }, source.path, source);
  }

  /** Windows lets no file be replaced while it is open. */
  async closeFiles(): Promise<void> {
    if (this.start) await this.enqueue('', (thread) => thread.run(null, { name: 'closeOpenFiles' }));
    else closeOpenFiles();
  }

  async close(): Promise<void> {
    if (!this.start) closeOpenFiles();
    this.isClosed = true;
    const stopped = [this.thread, ...this.leftWaiting.keys()].map((thread) => thread?.destroy());
    // A thread inside a call to a dead server cannot be stopped.
    await Promise.race([
      Promise.all(stopped),
      new Promise((resolve) => setTimeout(resolve, PATIENCE_MS).unref()),
    ]);
  }

  private async run<Output>(
    task: DiskTask<unknown>,
    input: OperationCall,
    path: string,
    source?: RecordingSource,
  ): Promise<Output> {
    if (!this.start)
      return (source ? withOpenFile(source, (file) => task.run(input, file)) : task.run(input)) as Output;
    const message: TaskMessage = { task: task.name, input, source };
    return unwrap<Output>(await this.enqueue(path, (thread) => thread.run(message, { name: 'runTask' })));
  }

  private enqueue<T>(path: string, work: (thread: Piscina) => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const fail = (error: unknown): void => reject(this.isClosed ? new CancelledError() : error);
      this.queue.push({ path, start: (thread) => work(thread).then(resolve, fail) });
      this.next();
    });
  }

  private next(): void {
    const stalled = [...this.leftWaiting.values()];
    const index = this.queue.findIndex(({ path }) => !stalled.includes(path));
    if (this.isBusy || this.isClosed || index < 0) return;
    const [request] = this.queue.splice(index, 1);
    const thread = (this.thread ??= this.start!());
    this.isBusy = true;
    const watch = setInterval(() => {
      const isInTheWay = this.thread === thread && this.queue.some(({ path }) => path !== request.path);
      if (!isInTheWay || this.leftWaiting.size >= MOST_LEFT_WAITING) return;
      this.leftWaiting.set(thread, request.path);
      [this.thread, this.isBusy] = [undefined, false];
      this.next();
    }, PATIENCE_MS).unref();
    void request.start(thread).finally(() => {
      clearInterval(watch);
      if (this.leftWaiting.delete(thread)) void thread.destroy();
      else this.isBusy = false;
      this.next();
    });
  }
}
