import { statSync } from 'node:fs';
import type { RecordingSource } from '../../../core/eeg/recording.ts';
import { InputError } from '../../../core/errors.ts';
import type { FileState } from '../../../shared/api/studies.ts';
import { fingerprintOfFiles } from './fingerprint.ts';
import { locate } from './locate.ts';

export interface StudySource extends RecordingSource {
  /** With this, only the file that has it will open. */
  fingerprint?: string;
}

/** A second change within this time of the first may leave a file's times as they were. */
const COARSEST_CLOCK_MS = 2000;

let latest: { stamp: string; fingerprint: string } | undefined;

/** Opening a study asks three times, and on a share each would cost a tenth of a second. */
export function presentFingerprint(path: string): string {
  const paths = locate(path).identifying;
  const stats = paths.map((file) => statSync(file));
  const stamp = JSON.stringify([
    paths,
    stats.map(({ ino, size, mtimeMs, ctimeMs }) => [ino, size, mtimeMs, ctimeMs]),
  ]);
  if (latest?.stamp === stamp) return latest.fingerprint;
  const fingerprint = fingerprintOfFiles(paths);
  if (stats.every(({ ctimeMs }) => Date.now() - ctimeMs > COARSEST_CLOCK_MS)) latest = { stamp, fingerprint };
  return fingerprint;
}

export function fileStateOf(path: string, fingerprint: string): FileState {
  try {
    return presentFingerprint(path) === fingerprint ? 'present' : 'changed';
  } catch {
    return 'missing';
  }
}

/** Refuses a file that is no longer the one that a study was made on. */
export function requireUnchanged(path: string, fingerprint: string): void {
  const state = fileStateOf(path, fingerprint);
  if (state === 'missing') throw new InputError(`${path} has moved or is out of reach. Relink it to go on.`);
  if (state === 'changed') throw new InputError(`${path} has changed since it was added to the study.`);
}
