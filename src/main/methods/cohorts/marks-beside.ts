import { existsSync } from 'node:fs';
import type { EegEvent } from '../../../core/eeg/events.ts';
import type { RecordingFile } from '../../../core/eeg/recording.ts';
import { InputError } from '../../../core/errors.ts';
import { readEventTable } from '../../frame/files/event-files.ts';

/** A file's own annotations, with those of the table `NAME_events.tsv` that BIDS keeps beside it. */
export function marksOfFile(recording: RecordingFile, warn?: (message: string) => void): EegEvent[] {
  const table = recording.source!.path.replace(/(_eeg)?\.\w+$/, '_events.tsv');
  try {
    return recording.annotations().concat(existsSync(table) ? readEventTable(table, recording) : []);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn?.(`${error.message} Its marks are not used.`);
    return recording.annotations();
  }
}
