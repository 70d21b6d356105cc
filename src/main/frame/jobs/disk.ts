/**
 * Short work on files outside the library, such as reading a page. It has a thread of its own, so that a slow or
 * dead share never holds up the main one.
 */
import type { RecordingSource } from '../../../core/eeg/recording.ts';
import { CancelledError } from '../../../core/errors.ts';
import { type Outcome, unwrap } from '../../../shared/outcome.ts';
import { closeOpenFiles, withOpenFile } from '../files/open-files.ts';
import type { OpenRecording } from '../files/open-recording.ts';
import { type HelperThread, startHelpers, type TaskMessage } from './helper-threads.ts';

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
  /** Does nothing for a null call. */
  run(call: OperationCall | null, recording?: OpenRecording): unknown;
}

export function defineDiskTask<Table extends Operations<never>>(
  name: string,
  operations: Table,
): DiskTask<Table> {
  return {
    name,
    operations,
    run: (call, recording) =>
      call &&
      Reflect.apply(
        operations[call.operation],
        undefined,
        recording ? [recording, ...call.values] : call.values,
      ),
  };
}

/** A thread that has been on one file for this long is left to it, and other files get a new thread. */
const PATIENCE_MS = 1000;
const MOST_LEFT_WAITING = 3;

interface Request {
  path: string;
  start(thread: HelperThread): Promise<unknown>;
}

export class Disk {
  private readonly start?: () => HelperThread;
  private thread?: HelperThread;
  private isBusy = false;
  private isClosed = false;
  private readonly queue: Request[] = [];
  private readonly leftWaiting = new Map<HelperThread, string>();

  /** Without a way to start threads, the caller's does the work, which suits the command line. */
  constructor(start?: () => HelperThread) {
    this.start = start;
    this.thread = start?.();
  }

  static onItsOwnThread(): Disk {
    return new Disk(() => startHelpers(1)[0]);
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

  /** Has the thread load a task's code now, so that its first operation need not wait for that. */
  load(task: DiskTask<unknown>): Promise<void> {
    return this.run(task, null, '');
  }

  async close(): Promise<void> {
    if (!this.start) closeOpenFiles();
    this.isClosed = true;
    const stopped = [this.thread, ...this.leftWaiting.keys()].map((thread) => thread?.stop());
    // A thread inside a call to a dead server cannot be stopped.
    await Promise.race([
      Promise.all(stopped),
      new Promise((resolve) => setTimeout(resolve, PATIENCE_MS).unref()),
    ]);
  }

  private async run<Output>(
    task: DiskTask<unknown>,
    input: OperationCall | null,
    path: string,
    source?: RecordingSource,
  ): Promise<Output> {
    if (!this.start)
      return (source ? withOpenFile(source, (file) => task.run(input, file)) : task.run(input)) as Output;
    return unwrap((await this.enqueue(path, { task: task.name, input, source })) as Outcome<Output>);
  }

  private enqueue(path: string, message: TaskMessage): Promise<Outcome<unknown>> {
    return new Promise((resolve, reject) => {
      const fail = (error: unknown): void => reject(this.isClosed ? new CancelledError() : error);
      this.queue.push({ path, start: (thread) => thread.run(message).then(resolve, fail) });
      this.next();
    });
  }

  private next(): void {
    const stalled = [...this.leftWaiting.values()];
    const index = this.queue.findIndex(({ path }) => !stalled.includes(path));
    if (this.isBusy || this.isClosed || index < 0) return;
    const [request] = this.queue.splice(index, 1);
    if (!this.thread?.isAlive) this.thread = this.start!();
    const { thread } = this;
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
      if (this.leftWaiting.delete(thread)) void thread.stop();
      else this.isBusy = false;
      this.next();
    });
  }
}
