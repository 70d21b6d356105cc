import { basename, resolve } from 'node:path';
import type { RecordingFile, RecordingSource } from '../../../core/eeg/recording.ts';
import { type ByteSource, fileError } from '../../../core/formats/bytes.ts';
import { type FileRecording, fileRecording } from '../../../core/formats/file-recording.ts';
import type { StoredRecording } from '../../../core/formats/stored.ts';
import { isEncoding, quoted } from '../../../core/formats/text.ts';
import type { Opener } from './file-sets.ts';
import { type FileSource, openFile, withFile } from './file-source.ts';
import { requireUnchanged, type StudySource } from './file-state.ts';
import { locate } from './locate.ts';

export type OpenRecording = FileRecording & RecordingFile & Disposable & { source: RecordingSource };

/** Opened for each read, so that the program that wrote it stays free to replace it. */
function notesAt(path: string): ByteSource {
  const size = withFile(path, (source) => source.size);
  return {
    name: basename(path),
    size,
    readInto: (...request) => withFile(path, (source) => source.readInto(...request)),
  };
}

/**
 * As `openRecording`, but a file without samples opens too, with a warning and no segments. One without
 * channels either holds only annotations, which can be imported as events. `codePage` is for notes that
 * are not Unicode.
 */
export function inspectRecording({ path, corrections }: RecordingSource, codePage?: string): OpenRecording {
  if (codePage && !isEncoding(codePage))
    throw fileError({ name: basename(path) }, `${quoted(codePage)} is not a known encoding.`);
  const found = locate(path);
  const opened: FileSource[] = [];
  const close = (): void => opened.forEach((file) => file.close());
  const opener: Opener = {
    data: (file) => opened[opened.push(openFile(file)) - 1],
    notes: ((file?: string) => file && notesAt(file)) as Opener['notes'],
  };
  try {
    const stored = found.read(opener, codePage);
    const decode: StoredRecording['decode'] = (...request) => {
      for (const file of opened) file.checkIntact();
      stored.decode(...request);
    };
    const source = { path: resolve(found.path), ...(corrections && { corrections }) };
    return { ...fileRecording({ ...stored, decode }, corrections), source, close, [Symbol.dispose]: close };
  } catch (error) {
    close();
    throw error;
  }
}

/** Any file of a recording will do, and `source` then names the one that it is known by. */
export function openRecording(source: StudySource): OpenRecording {
  if (source.fingerprint) requireUnchanged(source.path, source.fingerprint);
  const file = inspectRecording(source);
  if (file.segments.length > 0) return file;
  file.close();
  throw fileError(
    file.stored,
    file.channels.length > 0
      ? 'the file holds no data: it has a header but not one whole record of samples.'
      : 'the file holds annotations only, and no signals. Open its recording, then import this file as events.',
  );
}
