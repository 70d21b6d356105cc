/** Files are written under a temporary name and renamed when whole, so a failure leaves the old file or none. */
import { closeSync, fsyncSync, openSync, writeFileSync } from 'node:fs';
import { explainFileError } from './file-errors.ts';
import { makePrivate, move } from './operations.ts';
import { temporaryBeside } from './temporaries.ts';

type Content = string | Uint8Array | Iterable<Uint8Array>;

interface Output {
  path: string;
  /** Text, bytes, or blocks of bytes that are made as they are written. */
  content: Content;
  /** Keeps other accounts from reading it. */
  isPrivate?: boolean;
  /** Sees the whole file under its temporary name, and throws to abandon it. */
  check?: (temporaryPath: string) => void;
}

function writeWhole(path: string, { content, isPrivate }: Output): void {
  const descriptor = openSync(path, 'wx', isPrivate ? 0o600 : 0o666);
  try {
    if (isPrivate) makePrivate(path);
    const blocks = typeof content === 'string' || content instanceof Uint8Array ? [content] : content;
    for (const block of blocks) writeFileSync(descriptor, block);
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Files that belong together: none gets its name until all are whole. Missing folders are made. */
export function writeAllAtomically(outputs: readonly Output[]): void {
  using cleanup = new DisposableStack();
  let current = '';
  try {
    const temporaries = outputs.map((output) => {
      const { path } = cleanup.use(temporaryBeside((current = output.path)));
      writeWhole(path, output);
      output.check?.(path);
      return path;
    });
    outputs.forEach(({ path }, index) => move(temporaries[index], (current = path)));
  } catch (error) {
    throw explainFileError(error, 'write', current);
  }
}

export function writeAtomically(path: string, content: Content): void {
  writeAllAtomically([{ path, content }]);
}
