import { randomUUID } from 'node:crypto';
import { dirname } from 'node:path';
import { InputError } from '../../../core/errors.ts';
import type { Patient, Study, StudyRecording } from '../../../shared/study.ts';
import type { LinkedFile } from '../files/describe-file.ts';
import type { AuditLog } from './audit-log.ts';
import type { Database } from './database.ts';
import { placeIn } from './moved-library.ts';
import { DELETION } from './seals.ts';

type StudyRow = { id: string; patient: string; simulated: number; createdAt: string };
type RecordingRow = Omit<StudyRecording, 'corrections' | 'header'> & { corrections: string; header: string };

const RECORDINGS =
  'SELECT id, studyId, parentId, name, path, fingerprint, corrections, header, openedAt FROM recordings';

/** Studies and their recordings. */
export class Studies {
  private readonly database: Database;
  private readonly log: AuditLog;

  constructor(database: Database, log: AuditLog) {
    this.database = database;
    this.log = log;
  }

  list(): Study[] {
    return this.database
      .all<StudyRow>('SELECT * FROM studies ORDER BY rowid')
      .map((row) => this.toStudy(row));
  }

  get(studyId: string): Study {
    const row = this.database.get<StudyRow>('SELECT * FROM studies WHERE id = ?', studyId);
    if (!row) throw new InputError(`The library holds no study with the id ${studyId}.`);
    return this.toStudy(row);
  }

  /** Of its recordings, without the cost of reading their headers. */
  paths(studyId: string): string[] {
    return this.database
      .all<{ path: string }>('SELECT path FROM recordings WHERE studyId = ? ORDER BY rowid', studyId)
      .map(({ path }) => placeIn(dirname(this.database.path), studyId, path));
  }

  holding(recordingId: string | null): Study | null {
    const sql = 'SELECT * FROM studies WHERE id = (SELECT studyId FROM recordings WHERE id = ?)';
    const row = this.database.get<StudyRow>(sql, recordingId);
    return row ? this.toStudy(row) : null;
  }

  create(patient: Patient, simulated: boolean): string {
    const id = randomUUID();
    const row = {
      id,
      patient: JSON.stringify(patient),
      simulated: Number(simulated),
      createdAt: new Date().toISOString(),
    };
    this.log.record(id, 'Create the study', () => this.database.insert('studies', row));
    return id;
  }

  setPatient(studyId: string, patient: Patient): void {
    this.log.record(studyId, "Edit the patient's details", () =>
      this.database.run('UPDATE studies SET patient = ? WHERE id = ?', JSON.stringify(patient), studyId),
    );
  }

  remove(studyId: string): void {
    this.log.record(studyId, DELETION, () => this.database.run('DELETE FROM studies WHERE id = ?', studyId));
  }

  recording(recordingId: string): StudyRecording {
    const row = this.database.get<RecordingRow>(`${RECORDINGS} WHERE id = ?`, recordingId);
    if (!row) throw new InputError('That recording is no longer in the library.');
    return this.toRecording(row);
  }

  recordingsWithContent(fingerprint: string): StudyRecording[] {
    return this.database
      .all<RecordingRow>(`${RECORDINGS} WHERE fingerprint = ?`, fingerprint)
      .map((row) => this.toRecording(row));
  }

  addRecording(studyId: string, name: string, file: LinkedFile, parentId: string | null): StudyRecording {
    const id = randomUUID();
    // A cleaned copy shares its original's events, so its own annotations would say everything twice.
    const annotationsRead = Number(parentId !== null);
    const row = {
      id,
      studyId,
      parentId,
      name,
      ...toColumns(file),
      annotationsRead,
      openedAt: new Date().toISOString(),
    };
    this.log.record(studyId, parentId ? 'Add a cleaned copy' : 'Add a recording', () =>
      this.database.insert('recordings', row),
    );
    return this.recording(id);
  }

  setFile(recordingId: string, file: LinkedFile, action: string): void {
    this.log.record(this.recording(recordingId).studyId, action, () =>
      this.database.run(
        `UPDATE recordings SET path = @path, fingerprint = @fingerprint, corrections = @corrections, header = @header
         WHERE id = @recordingId`,
        { ...toColumns(file), recordingId },
      ),
    );
  }

  touch(recordingId: string): void {
    this.database.run(
      'UPDATE recordings SET openedAt = ? WHERE id = ?',
      new Date().toISOString(),
      recordingId,
    );
  }

  needsAnnotations(recordingId: string): boolean {
    return Boolean(
      this.database.get('SELECT 1 FROM recordings WHERE id = ? AND NOT annotationsRead', recordingId),
    );
  }

  noteAnnotationsRead(recordingId: string, areRead = true): void {
    this.database.run('UPDATE recordings SET annotationsRead = ? WHERE id = ?', Number(areRead), recordingId);
  }

  removeRecording(recordingId: string): void {
    this.log.record(this.recording(recordingId).studyId, 'Remove a recording', () => {
      this.database.run(
        'DELETE FROM settings WHERE owner IN (SELECT id FROM recordings WHERE ? IN (id, parentId))',
        recordingId,
      );
      this.database.run('DELETE FROM recordings WHERE id = ?', recordingId);
    });
  }

  private toStudy({ id, patient, simulated, createdAt }: StudyRow): Study {
    const recordings = this.database.all<RecordingRow>(`${RECORDINGS} WHERE studyId = ? ORDER BY rowid`, id);
    return {
      id,
      patient: JSON.parse(patient),
      simulated: simulated === 1,
      createdAt,
      recordings: recordings.map((row) => this.toRecording(row)),
    };
  }

  /** A library that is opened only to be read may have moved since its paths were written. */
  private toRecording(row: RecordingRow): StudyRecording {
    const path = placeIn(dirname(this.database.path), row.studyId, row.path);
    return { ...row, path, corrections: JSON.parse(row.corrections), header: JSON.parse(row.header) };
  }
}

function toColumns({ path, fingerprint, corrections, header }: LinkedFile): Record<keyof LinkedFile, string> {
  return { path, fingerprint, corrections: JSON.stringify(corrections), header: JSON.stringify(header) };
}
