import type { AuditEntry } from '../../../shared/api/library.ts';
import { LIBRARY, READER_SETTING } from '../../../shared/api/session.ts';
import type { Database } from './database.ts';
import { callingReader, systemAccount } from './reader.ts';
import { addSeal, entrySeal } from './seals.ts';
import type { Settings } from './settings.ts';

/** Who changed what, and when. Entries outlive their study, so they never hold patient details or file names. */
export class AuditLog {
  private readonly database: Database;
  private readonly settings: Settings;

  constructor(database: Database, settings: Settings) {
    this.database = database;
    this.settings = settings;
  }

  /** The name that the calling window's reader gave, or empty. Other callers go by the last name given. */
  namedReader(): string {
    return (callingReader() ?? this.settings.get<string>(LIBRARY, READER_SETTING) ?? '').trim();
  }

  /** The login stands for a reader who gave no name. */
  reader(): string {
    return this.namedReader() || systemAccount();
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
      const entry = {
        studyId,
        at: new Date().toISOString(),
        author: this.reader().toWellFormed(),
        action: action.toWellFormed(),
      };
      this.database.insert('auditLog', entry);
      addSeal(this.database, entrySeal(entry));
      return result;
    });
  }
}
