/** The last few recordings that this thread read stay open, since the next page or task mostly wants the same. */
import type { RecordingSource } from '../../../core/eeg/recording.ts';
import { InputError } from '../../../core/errors.ts';
import { type OpenRecording, openRecording } from './open-recording.ts';

const FILES_KEPT_OPEN = 6;

const opened = new Map<string, OpenRecording>();

function close(key: string): void {
  const file = opened.get(key);
  opened.delete(key);
  try {
    file?.close();
  } catch {
    // A share that has gone refuses even this.
  }
}

export function keepOpen(source: RecordingSource, file: OpenRecording): void {
  const key = JSON.stringify(source);
  if (opened.get(key) !== file) close(key);
  opened.delete(key);
  opened.set(key, file);
  if (opened.size > FILES_KEPT_OPEN) close(opened.keys().next().value!);
}

/** A handle dies when its share drops, so a failure on one that was kept is tried once more on a new one. */
export function withOpenFile<T>(source: RecordingSource, work: (file: OpenRecording) => T): T {
  const key = JSON.stringify(source);
  const kept = opened.get(key);
  const file = kept ?? openRecording(source);
  keepOpen(source, file);
  try {
    return work(file);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    close(key);
    if (kept) return withOpenFile(source, work);
    throw error;
  }
}

export function closeOpenFiles(): void {
  for (const key of opened.keys()) close(key);
}
