import { closeSync, fstatSync, openSync, readSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError } from '../../../core/errors.ts';
import { type ByteSource, fileError } from '../../../core/formats/bytes.ts';
import { explainFileError } from './file-errors.ts';
import { gather } from './gather.ts';

export interface FileSource extends ByteSource {
  /** Throws if the file has been deleted, replaced or cut since it was opened. */
  checkIntact(): void;
  close(): void;
}

/** A call that takes this long has crossed a network, where each costs more than the bytes that it brings. */
const SLOW_CALL_MS = 1;
const SMALL_READ_BYTES = 64 * 1024;
const READ_AHEAD_BYTES = 256 * 1024;

/** Opens a file for reading only. */
export function openFile(path: string): FileSource {
  let slowCalls = 0;
  const attempt = <T>(step: () => T): T => {
    const started = performance.now();
    try {
      return step();
    } catch (error) {
      throw explainFileError(error, 'read', path);
    } finally {
      slowCalls = performance.now() - started > SLOW_CALL_MS ? slowCalls + 1 : 0;
    }
  };
  // Checked before opening, since opening a pipe would wait for ever.
  const found = attempt(() => statSync(path));
  if (!found.isFile())
    throw new InputError(
      `Cannot read ${path}: it is ${found.isDirectory() ? 'a folder' : 'not an ordinary file'}.`,
    );
  const descriptor = attempt(() => openSync(path, 'r'));
  const name = basename(path);
  const shrunk = (): Error => fileError({ name }, 'the file became shorter while it was being read.');
  const fill = (target: Uint8Array, position: number): void => {
    for (let done = 0; done < target.length;) {
      const count = attempt(() => readSync(descriptor, target, done, target.length - done, position + done));
      if (count === 0) throw shrunk();
      done += count;
    }
  };
  let ahead = { start: 0, bytes: new Uint8Array() };
  let open = true;
  return {
    name,
    size: found.size,
    readInto(target, position) {
      // The system hands a closed descriptor's number to the next file that is opened.
      if (!open) throw new Error(`${name} was read after it was closed.`);
      const end = position + target.length;
      if (position < ahead.start || end > ahead.start + ahead.bytes.length) {
        if (slowCalls < 2 || target.length >= SMALL_READ_BYTES || end > found.size)
          return fill(target, position);
        const bytes = new Uint8Array(Math.min(READ_AHEAD_BYTES, found.size - position));
        fill(bytes, position);
        ahead = { start: position, bytes };
      }
      target.set(ahead.bytes.subarray(position - ahead.start, end - ahead.start));
    },
    gather(slots) {
      if (!open) throw new Error(`${name} was read after it was closed.`);
      const bytes = attempt(() => gather(descriptor, slots));
      if (!bytes) throw shrunk();
      return bytes;
    },
    checkIntact() {
      if (!open) return;
      const { nlink, size } = attempt(() => fstatSync(descriptor));
      if (nlink === 0 && found.nlink > 0)
        throw fileError({ name }, 'the file was deleted or replaced while it was being read.');
      if (size < found.size) throw shrunk();
    },
    close() {
      if (open) closeSync(descriptor);
      open = false;
    },
  };
}

export function withFile<T>(path: string, work: (source: FileSource) => T): T {
  const source = openFile(path);
  try {
    return work(source);
  } finally {
    source.close();
  }
}
