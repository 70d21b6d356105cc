/**
 * A thread that is busy writing hears no signal. So a command that writes large files runs in a second thread, and
 * the first is free to remove what is half written when Ctrl-C comes.
 */
import { once } from 'node:events';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { sweepOwn } from '../../frame/files/temporaries.ts';
import { installedPath } from '../../frame/installation.ts';
import { COMMANDS } from './command-table.ts';

export const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export function needsSecondThread(words: readonly string[]): boolean {
  return isMainThread && words.some((word) => COMMANDS[word]?.writesLong);
}

/** Gives the exit code. */
export async function runInSecondThread(words: string[]): Promise<number> {
  for (const signal of ENDING_SIGNALS) {
    process.on(signal, () => {
      sweepOwn();
      process.removeAllListeners(signal).kill(process.pid, signal);
    });
  }
  const worker = new Worker(installedPath('out', 'main', 'cli.js'), {
    argv: words,
    workerData: { hasTerminal: process.stderr.isTTY },
  });
  const [code] = await once(worker.on('message', showOnTerminal), 'exit');
  return code;
}

/** For progress, which a second thread's own stream would hold back while it works. */
export function showOnTerminal(text: string): void {
  if (workerData?.hasTerminal) parentPort!.postMessage(text);
  else if (process.stderr.isTTY) process.stderr.write(text);
}
