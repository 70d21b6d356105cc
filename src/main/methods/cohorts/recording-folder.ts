import { readdirSync, statSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { InputError } from '../../../core/errors.ts';
import { RECORDING_EXTENSIONS } from '../../../shared/api/files.ts';
import { explainFileError } from '../../frame/files/file-errors.ts';

/** Deep enough for BIDS, whose recordings lie under a subject, a session and `eeg`. */
const DEEPEST = 3;

export function recordingName(path: string): string {
  return basename(path, extname(path));
}

/** Each path that is a folder gives way to the recordings in and under it. */
export function recordingsAt(paths: readonly string[]): string[] {
  return paths.flatMap((path) => {
    try {
      if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return [path];
      const found = recordingsUnder(path, DEEPEST);
      if (found.length === 0) throw new InputError(`${path} holds no EDF, BDF or BrainVision recording.`);
      return found.sort(new Intl.Collator('en', { numeric: true }).compare);
    } catch (error) {
      throw explainFileError(error, 'read', path);
    }
  });
}

function recordingsUnder(folder: string, depth: number): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.name.startsWith('.')) return [];
    if (entry.isDirectory()) return depth > 0 ? recordingsUnder(path, depth - 1) : [];
    return RECORDING_EXTENSIONS.includes(extname(path).slice(1).toLowerCase()) ? [path] : [];
  });
}
