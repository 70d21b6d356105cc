import { randomUUID } from 'node:crypto';
import { decode, encode } from '../../../shared/codec.ts';
import type { Attachment } from '../../../shared/study.ts';
import type { AuditLog } from './audit-log.ts';
import type { Database } from './database.ts';

export class Attachments {
  private readonly database: Database;
  private readonly log: AuditLog;

  constructor(database: Database, log: AuditLog) {
    this.database = database;
    this.log = log;
  }

  /** In the order they were added. */
  list<Details>(studyId: string, kind: string): Attachment<Details>[] {
    return this.database
      .all<Attachment<Uint8Array>>(
        'SELECT * FROM attachments WHERE studyId = ? AND kind = ? ORDER BY rowid',
        studyId,
        kind,
      )
      .map((row) => ({ ...row, details: decode<Details>(row.details) }));
  }

  add<Details>({
    studyId,
    kind,
    path,
    fingerprint,
    details,
  }: Omit<Attachment<Details>, 'id'>): Attachment<Details> {
    const row = { id: randomUUID(), studyId, kind, path, fingerprint };
    this.log.record(studyId, `Add a file (${kind})`, () =>
      this.database.insert('attachments', { ...row, details: encode(details) }),
    );
    return { ...row, details };
  }

  update({ id, studyId, kind, path, fingerprint, details }: Attachment): void {
    this.log.record(studyId, `Change a file's settings (${kind})`, () =>
      this.database.run(
        'UPDATE attachments SET path = ?, fingerprint = ?, details = ? WHERE id = ?',
        path,
        fingerprint,
        encode(details),
        id,
      ),
    );
  }

  remove(studyId: string, id: string): void {
    this.log.record(studyId, 'Remove a file', () =>
      this.database.run('DELETE FROM attachments WHERE id = ?', id),
    );
  }
}
