/** Files are written under a temporary name and renamed when whole, so a failure leaves the old file or none. */
import { closeSync, fsyncSync, mkdirSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { explainFileError } from './file-errors.ts';

type Content = string | Uint8Array | Iterable<Uint8Array>;

interface Output {
  path: string;
  /** Text, bytes, or blocks of bytes that are made as they are written. */
  content: Content;
  /** Sees the whole file under its temporary name, and throws to abandon it. */
  check?: (temporaryPath: string) => void;
}

function writeWhole(path: string, content: Content): void {
  const descriptor = openSync(path, 'wx');
  try {
    const blocks = typeof content === 'string' || content instanceof Uint8Array ? [content] : content;
    for (const block of blocks) writeFileSync(descriptor, block);
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Files that belong together: none gets its name until all are whole. Missing folders are made. */
export function writeAllAtomically(outputs: readonly Output[]): void {
  const temporaries: string[] = [];
  let current = '';
  try {
    for (const { path, content, check } of outputs) {
      current = path;
      mkdirSync(dirname(path), { recursive: true });
      const temporary = join(dirname(path), `.interictal-${crypto.randomUUID()}.part`);
      temporaries.push(temporary);
      writeWhole(temporary, content);
      check?.(temporary);
    }
    outputs.forEach(({ path }, index) => renameSync(temporaries[index], (current = path)));
  } catch (error) {
    for (const temporary of temporaries) discard(temporary);
    throw explainFileError(error, 'write', current);
  }
}

function discard(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch {
    // The failure that led here is the one to report.
  }
}

export function writeAtomically(path: string, content: Content): void {
  writeAllAtomically([{ path, content }]);
}
