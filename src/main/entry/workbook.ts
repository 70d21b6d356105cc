/** The thread that reads one Excel workbook for `frame/files/workbook.ts`. */
import { type MessagePort, workerData } from 'node:worker_threads';
import { unzipSync, zipSync } from 'fflate/browser';
import readWorkbook from 'read-excel-file/universal';
import type { Sheet } from '../../core/formats/events/sheet.ts';
import { LIMITS } from '../../core/limits.ts';
import type { WorkbookReply } from '../frame/files/workbook.ts';

const { bytes, port, done } = workerData as {
  bytes: Uint8Array<ArrayBuffer>;
  port: MessagePort;
  done: Int32Array;
};

/** Unpacked here, within the limit, and handed on without compression, for which the library starts no threads. */
async function read(): Promise<WorkbookReply> {
  let unpackedBytes = 0;
  const parts = unzipSync(bytes, {
    filter: ({ name, originalSize }) =>
      /\.(xml|rels)$/i.test(name) && (unpackedBytes += originalSize) <= LIMITS.eventTableBytes,
  });
  if (unpackedBytes > LIMITS.eventTableBytes) return { unpackedBytes };
  return { sheets: (await readWorkbook(zipSync(parts, { level: 0 }).slice().buffer)) as Sheet[] };
}

port.postMessage(await read().catch((): WorkbookReply => ({ unreadable: true })));
Atomics.store(done, 0, 1);
Atomics.notify(done, 0);
