/** Many small reads at even steps through a file, such as the annotation slot of each record of a day's EDF+. */
import { readSync } from 'node:fs';
import type { Slots } from '../../../core/formats/bytes.ts';

/** Fewer reads than this are over before another thread has started. */
const FEWEST_TO_SHARE = 30_000;
const READS_PER_BATCH = 1024;

/** Works from the last batch backwards, and stops at one that the first thread has finished. */
const HELPER = `
  const { descriptor, bytes, done, batch, position, stride, length, count } = require('node:worker_threads').workerData;
  const { readSync } = require('node:fs');
  for (let index = done.length - 1; index >= 0 && !Atomics.load(done, index); index--) {
    for (let slot = index * batch; slot < Math.min(count, (index + 1) * batch); slot++)
      if (readSync(descriptor, bytes, slot * length, length, position + slot * stride) < length) process.exit();
    Atomics.store(done, index, 1);
  }`;

/**
 * The slots end to end; null if the file is too short. The system's calls take nearly all of the time, so a second
 * thread starts from the other end. This one never waits for it, and does whatever it leaves.
 */
export function gather(descriptor: number, slots: Slots): Uint8Array | null {
  const { position, stride, length, count } = slots;
  const bytes = new Uint8Array(new SharedArrayBuffer(count * length));
  const done = new Uint8Array(new SharedArrayBuffer(Math.ceil(count / READS_PER_BATCH)));
  if (count >= FEWEST_TO_SHARE) {
    const { Worker } = process.getBuiltinModule('node:worker_threads');
    const workerData = { descriptor, bytes, done, batch: READS_PER_BATCH, ...slots };
    new Worker(HELPER, { eval: true, execArgv: [], workerData }).on('error', () => {}).unref();
  }
  try {
    for (let index = 0; index < done.length && !Atomics.load(done, index); index++) {
      for (let slot = index * READS_PER_BATCH; slot < Math.min(count, (index + 1) * READS_PER_BATCH); slot++)
        if (readSync(descriptor, bytes, slot * length, length, position + slot * stride) < length)
          return null;
      Atomics.store(done, index, 1);
    }
    return bytes;
  } finally {
    done.fill(1);
  }
}
