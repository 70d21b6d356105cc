import type { EegEvent } from '../../../core/eeg/events.ts';
import type { RecordingFile } from '../../../core/eeg/recording.ts';
import { InputError } from '../../../core/errors.ts';
import { readEventTable } from '../../frame/files/event-files.ts';

const MOST_LABELS_NAMED = 10;

/** A table's events, or those with one label. There is at least one. */
export function readLabelled(path: string, label: string | undefined, recording: RecordingFile): EegEvent[] {
  const events = readEventTable(path, recording);
  if (events.length === 0) throw new InputError(`${path} holds no events.`);
  const chosen = events.filter((event) => label === undefined || event.label === label.normalize());
  if (chosen.length > 0) return chosen;
  const labels = [...new Set(events.map((event) => event.label))].slice(0, MOST_LABELS_NAMED);
  throw new InputError(`${path} has no event labelled “${label}”. It has: ${labels.join(', ')}.`);
}
