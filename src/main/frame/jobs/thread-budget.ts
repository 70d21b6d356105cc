/** The helper threads that all of the window's jobs share. It lies in shared memory, so jobs take from it themselves. */
import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { installedPath } from '../installation.ts';
import { MOST_THREADS } from './threads.ts';

/** Electron's V8 holds about 125 WebAssembly memories in all. A few are left to the threads that read pages. */
const MEMORIES_FOR_JOBS = 112;

/** What one job may take. Both arrays hold one number. */
export interface ThreadClaim {
  free: Int32Array;
  /** Kept apart, so that what a job held can be returned even if its thread was stopped. */
  taken: Int32Array;
  most: number;
}

export function sharedNumber(value = 0): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4)).fill(value);
}

/** Any thread may come to hold one memory for each kernel. One core is left to the window. */
export function helperBudget(
  jobThreads: number,
  cores = availableParallelism(),
  kernels = readdirSync(installedPath('out', 'kernels')).filter((name) => name.endsWith('.wasm')).length,
): number {
  const byMemory = Math.floor(MEMORIES_FOR_JOBS / kernels) - jobThreads;
  return Math.max(0, Math.min(byMemory, Math.min(cores - 1, MOST_THREADS) - 1));
}

/** As many as are free, which may be none. */
export function takeHelpers({ free, taken, most }: ThreadClaim): number {
  for (;;) {
    const available = Atomics.load(free, 0);
    const count = Math.min(available, most);
    if (Atomics.compareExchange(free, 0, available, available - count) !== available) continue;
    Atomics.add(taken, 0, count);
    return count;
  }
}

export function returnHelpers({ free, taken }: ThreadClaim): void {
  Atomics.add(free, 0, Atomics.exchange(taken, 0, 0));
}
