import { existsSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError } from '../../../core/errors.ts';
import { filesOf } from './locate.ts';

/** By identity and not by name, which links and letter case can disguise. */
function isSameFile(first: string, second: string): boolean {
  const [a, b] = [first, second].map((path) => statSync(path, { bigint: true }));
  return a.dev === b.dev && a.ino === b.ino;
}

/** A recording's own files are never written. */
export function refuseToOverwrite(outputPath: string, recordingPath: string): void {
  if (existsSync(outputPath) && filesOf(recordingPath).some((path) => isSameFile(path, outputPath))) {
    throw new InputError(
      `${basename(outputPath)} belongs to the recording itself, which is never overwritten. Choose another name.`,
    );
  }
}
