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

/** Opens a file for reading only. */
export function openFile(path: string): FileSource {
  const attempt = <T>(step: () => T): T => {
    try {
      return step();
    } catch (error) {
      throw explainFileError(error, 'read', path);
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
  let open = true;
  return {
    name,
    size: found.size,
    readInto(target, position) {
      // The system hands a closed descriptor's number to the next file that is opened.
      if (!open) throw new Error(`${name} was read after it was closed.`);
      for (let done = 0; done < target.length;) {
        const count = attempt(() =>
          readSync(descriptor, target, done, target.length - done, position + done),
        );
        if (count === 0) throw shrunk();
        done += count;
      }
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
