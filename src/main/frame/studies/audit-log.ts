import { userInfo } from 'node:os';
import type { AuditEntry } from '../../../shared/api/library.ts';
import { LIBRARY, READER_SETTING } from '../../../shared/api/session.ts';
import type { Database } from './database.ts';
import type { Settings } from './settings.ts';

export function systemAccount(): string {
  try {
    return userInfo().username;
  } catch {
    // Some containers run under a number that has no account.
    return 'reader';
  }
}

/** Who changed what, and when. Entries outlive their study, so they never hold patient details or file names. */
export class AuditLog {
  private readonly database: Database;
  private readonly settings: Settings;

  constructor(database: Database, settings: Settings) {
    this.database = database;
    this.settings = settings;
  }

  reader(): string {
    return this.settings.get<string>(LIBRARY, READER_SETTING)?.trim() || systemAccount();
  }

  /** The newest `limit` entries of a study, or of the whole library; an imported study brings older ones. */
  entries(studyId: string | null, limit = -1): AuditEntry[] {
    return this.database.all<AuditEntry>(
      `SELECT studyId, at, author, action FROM auditLog WHERE @studyId IS NULL OR studyId = @studyId
       ORDER BY at DESC, id DESC LIMIT @limit`,
      { studyId, limit },
    );
  }

  /** Logs what changes nothing else in the database, such as an export. */
  note(studyId: string | null, action: string): void {
    this.record(studyId, action, () => {});
  }

  /** Makes a change and its log entry in one transaction. */
  record<T>(studyId: string | null, action: string, change: () => T): T {
    return this.database.transaction(() => {
      const result = change();
      this.database.insert('auditLog', {
        studyId,
        at: new Date().toISOString(),
        author: this.reader(),
        action,
      });
      return result;
    });
  }
}
