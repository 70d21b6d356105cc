/** Excel workbooks as text tables. The library is asynchronous and the callers are not, so it runs in a thread. */
import { type ByteSource, bytesSource, fileError, readBytes } from '../../../core/formats/bytes.ts';
import { type Sheet, sheetText } from '../../../core/formats/events/sheet.ts';
import { checkLimit } from '../../../core/formats/stored.ts';
import { quoted, someOf } from '../../../core/formats/text.ts';
import { unpackedPath } from '../installation.ts';

export type WorkbookReply = { sheets: Sheet[] } | { unpackedBytes: number } | { unreadable: true };

/** A thread that runs out of memory cannot say so, and is given up after this long. */
const PATIENCE_MS = 60_000;

function ask(bytes: Uint8Array<ArrayBuffer>): WorkbookReply | undefined {
  const { MessageChannel, receiveMessageOnPort, Worker } = process.getBuiltinModule('node:worker_threads');
  const { port1, port2: port } = new MessageChannel();
  const done = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(unpackedPath('out', 'main', 'workbook.js'), {
    workerData: { bytes, port, done },
    transferList: [bytes.buffer, port],
  });
  // Its failure shows as a missing reply.
  worker.on('error', () => {});
  Atomics.wait(done, 0, 0, PATIENCE_MS);
  const reply = receiveMessageOnPort(port1)?.message;
  port1.close();
  void worker.terminate();
  return reply;
}

/** The first sheet that is not empty. */
export function firstSheet(source: ByteSource, warnings: string[]): ByteSource {
  checkLimit(source, 'eventTableBytes', source.size);
  const reply = ask(readBytes(source));
  if (reply && 'unpackedBytes' in reply) checkLimit(source, 'eventTableBytes', reply.unpackedBytes);
  if (!reply || !('sheets' in reply))
    throw fileError(
      source,
      'this is a damaged workbook, or an archive of another kind. Save the sheet as .xlsx or CSV.',
    );
  const [first, ...others] = reply.sheets.filter(({ data }) =>
    data.some((row) => row.some((cell) => cell !== null)),
  );
  if (others.length > 0)
    warnings.push(
      `${source.name}: the sheet ${quoted(first.sheet)} is read, and not ${someOf(others.map(({ sheet }) => quoted(sheet)))}.`,
    );
  return bytesSource(source.name, new TextEncoder().encode(first ? sheetText(first) : ''));
}
