import { resolve } from 'node:path';
import type { RecordingFile, RecordingSource } from '../../../core/eeg/recording.ts';
import { readBrainVision } from '../../../core/formats/brainvision/reader.ts';
import { fileError } from '../../../core/formats/bytes.ts';
import { readEdf } from '../../../core/formats/edf/reader.ts';
import { type FileRecording, fileRecording } from '../../../core/formats/file-recording.ts';
import type { StoredRecording } from '../../../core/formats/stored.ts';
import { type FileSource, openFile, withFile } from './file-source.ts';
import { requireUnchanged, type StudySource } from './file-state.ts';
import { locate, type Located } from './locate.ts';

export type OpenRecording = FileRecording & RecordingFile & { source: RecordingSource };

function readStored(found: Located, data: FileSource): StoredRecording {
  if (found.format === 'edf') return readEdf(data);
  if (!found.markerPath) return readBrainVision(found.header, data, undefined);
  return withFile(found.markerPath, (markers) => readBrainVision(found.header, data, markers));
}

/**
 * As `openRecording`, but a file without samples opens too, with a warning and no segments. One without
 * channels either holds only annotations, which can be imported as events.
 */
export function inspectRecording({ path, corrections }: RecordingSource): OpenRecording {
  const found = locate(path);
  const data = openFile(found.format === 'edf' ? found.path : found.dataPath);
  try {
    const stored = readStored(found, data);
    const decode: StoredRecording['decode'] = (...request) => {
      data.checkIntact();
      stored.decode(...request);
    };
    const source = { path: resolve(found.path), ...(corrections && { corrections }) };
    return { ...fileRecording({ ...stored, decode }, corrections), source, close: data.close };
  } catch (error) {
    data.close();
    throw error;
  }
}

/** Opens an EDF, BDF or BrainVision recording. For BrainVision, any of its files will do, and `source` names the header. */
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
