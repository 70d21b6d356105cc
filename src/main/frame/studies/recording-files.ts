import { existsSync } from 'node:fs';
import { basename, extname, resolve } from 'node:path';
import type { Corrections, RecordingFile, RecordingSource } from '../../../core/eeg/recording.ts';
import { InputError } from '../../../core/errors.ts';
import type { FileState } from '../../../shared/api/studies.ts';
import { inputFingerprint, OUTDATED_COPY, patientOf, type StudyRecording } from '../../../shared/study.ts';
import { fingerprintOf } from '../files/fingerprint.ts';
import { openRecording } from '../files/open-recording.ts';
import type { Library } from './library.ts';
import type { LinkedFile } from './studies.ts';

const FILES_KEPT_OPEN = 6;

/** Ties the library's recordings to the files on disk, and keeps the last few open for paging. */
export class RecordingFiles {
  private readonly library: Library;
  private readonly opened = new Map<string, RecordingFile>();

  constructor(library: Library) {
    this.library = library;
  }

  /** Without a study, a file that the library knows by its content is reopened, and any other starts a study. */
  add(path: string, options: { studyId?: string; parentId?: string; name?: string } = {}): StudyRecording {
    const { studies, database } = this.library;
    const file = describeFile(path, {});
    const known = studies
      .recordingsWithContent(file.fingerprint)
      .find((recording) => !options.studyId || recording.studyId === options.studyId);
    if (known && !options.parentId) {
      if (this.state(known.id) !== 'present') this.relink(known.id, path, false);
      return studies.recording(known.id);
    }
    return database.transaction(() => {
      const studyId = options.studyId ?? studies.create(patientOf(file.header), file.header.simulated);
      return studies.addRecording(
        studyId,
        options.name ?? basename(path, extname(path)),
        file,
        options.parentId ?? null,
      );
    });
  }

  state(recordingId: string): FileState {
    const { path, fingerprint } = this.library.studies.recording(recordingId);
    if (!existsSync(path)) return 'missing';
    try {
      return fingerprintOf(path) === fingerprint ? 'present' : 'changed';
    } catch {
      return 'missing';
    }
  }

  relink(recordingId: string, path: string, acceptChange: boolean): boolean {
    const { corrections, fingerprint } = this.library.studies.recording(recordingId);
    const file = describeFile(path, corrections);
    const isSame = file.fingerprint === fingerprint;
    if (!isSame && !acceptChange) return false;
    this.closeAll();
    this.setFile(recordingId, file, isSame ? 'Relink a recording' : 'Accept a changed file for a recording');
    return true;
  }

  correct(recordingId: string, corrections: Corrections): void {
    const file = describeFile(this.source(recordingId).path, corrections);
    this.setFile(recordingId, file, "Correct a recording's channels");
  }

  /** A copy holds the samples as they were read when it was made, and does not follow its original. */
  private setFile(recordingId: string, file: LinkedFile, action: string): void {
    const { studies, database } = this.library;
    const before = studies.recording(recordingId);
    const copies = studies.get(before.studyId).recordings.filter(({ parentId }) => parentId === recordingId);
    database.transaction(() => {
      studies.setFile(recordingId, file, action);
      for (const copy of samplesKey(file) === samplesKey(before) ? [] : copies) {
        const others = copy.header.warnings.filter(({ message }) => message !== OUTDATED_COPY);
        const header = { ...copy.header, warnings: [{ message: OUTDATED_COPY }, ...others] };
        studies.setFile(copy.id, { ...copy, header }, 'Note that a cleaned copy is out of date');
      }
    });
  }

  /** What a job needs to open the recording. Refuses a file that is no longer the one the study was made on. */
  source(recordingId: string): RecordingSource {
    const { path, corrections } = this.library.studies.recording(recordingId);
    const state = this.state(recordingId);
    if (state === 'missing')
      throw new InputError(`${path} has moved or is out of reach. Relink it to go on.`);
    if (state === 'changed') throw new InputError(`${path} has changed since it was added to the study.`);
    return { path, corrections };
  }

  /** The open file, with its corrections. It stays this object's to close, so do not hold on to it. */
  open(recordingId: string): RecordingFile {
    const key = `${recordingId} ${inputFingerprint(this.library.studies.recording(recordingId))}`;
    const file = this.opened.get(key) ?? openRecording(this.source(recordingId));
    this.opened.delete(key);
    this.opened.set(key, file);
    if (this.opened.size > FILES_KEPT_OPEN) {
      const [[oldestKey, oldest]] = this.opened;
      oldest.close();
      this.opened.delete(oldestKey);
    }
    return file;
  }

  closeAll(): void {
    for (const file of this.opened.values()) file.close();
    this.opened.clear();
  }
}

/** Changes with the samples' values, but not with what the channels are called or which are bad. */
function samplesKey({ fingerprint, corrections: { unit, invert, channels = {} } }: LinkedFile): string {
  const scaled = Object.entries(channels).flatMap(([index, own]) =>
    own.unit || own.invert ? [[index, own.unit, Boolean(own.invert)]] : [],
  );
  return JSON.stringify([fingerprint, unit, Boolean(invert), scaled]);
}

export function describeFile(given: string, corrections: Corrections): LinkedFile {
  const path = resolve(given);
  const file = openRecording({ path, corrections });
  const { format, startTime, durationSeconds, channels, segments, patient, simulated, warnings } = file;
  file.close();
  const header = { format, startTime, durationSeconds, channels, segments, patient, simulated, warnings };
  return { path, fingerprint: fingerprintOf(path), corrections, header };
}
