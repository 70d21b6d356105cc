import { type Stats, statSync } from 'node:fs';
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

let latest: { path: string; files: string[]; stamp: string; fingerprint: string } | undefined;

function stampOf(stats: readonly (Stats | undefined)[]): string {
  return JSON.stringify(stats.map((file) => file && [file.ino, file.size, file.mtimeMs, file.ctimeMs]));
}

/** Opening a study asks three times, and on a share each would cost a tenth of a second. */
export function presentFingerprint(path: string): string {
  if (
    latest?.path === path &&
    latest.stamp === stampOf(latest.files.map((file) => statSync(file, { throwIfNoEntry: false })))
  )
    return latest.fingerprint;
  const { identifying } = locate(path);
  const files = [...new Set([path, ...identifying])];
  const stats = files.map((file) => statSync(file));
  const fingerprint = fingerprintOfFiles(identifying);
  if (stats.every(({ ctimeMs }) => Date.now() - ctimeMs > COARSEST_CLOCK_MS))
    latest = { path, files, stamp: stampOf(stats), fingerprint };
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
