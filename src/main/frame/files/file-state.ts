import type { RecordingSource } from '../../../core/eeg/recording.ts';
import { InputError } from '../../../core/errors.ts';
import type { FileState } from '../../../shared/api/studies.ts';
import { fingerprintOf } from './fingerprint.ts';

export interface StudySource extends RecordingSource {
  /** With this, only the file that has it will open. */
  fingerprint?: string;
}

export function fileStateOf(path: string, fingerprint: string): FileState {
  try {
    return fingerprintOf(path) === fingerprint ? 'present' : 'changed';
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
