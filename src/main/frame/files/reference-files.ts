import { basename } from 'node:path';
import { parseReference, type Reference } from '../../../core/alpha/reference.ts';
import { InputError } from '../../../core/errors.ts';
import { readBytes } from '../../../core/formats/bytes.ts';
import { decodeText } from '../../../core/formats/text.ts';
import { writeAtomically } from './atomic.ts';
import { withFile } from './file-source.ts';
import { installedPath } from '../installation.ts';

/** A reference of ten thousand people takes about 55 megabytes. */
const LARGEST_BYTES = 64 * 1024 * 1024;

export function readReferenceText(path: string): string {
  return withFile(path, (source) => {
    if (source.size > LARGEST_BYTES)
      throw new InputError(`${basename(path)} is too large to be a reference.`);
    return decodeText(readBytes(source)).text;
  });
}

export function readReference(path: string): Reference {
  return parseReference(readReferenceText(path), basename(path));
}

export function starterReference(): Reference {
  return readReference(installedPath('resources', 'starter-reference.json'));
}

export function writeReference(path: string, reference: Reference): void {
  const lines = Object.entries(reference)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `  "${key}": ${JSON.stringify(value)}`);
  writeAtomically(path, `{\n${lines.join(',\n')}\n}\n`);
}
