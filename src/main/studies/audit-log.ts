import { userInfo } from 'node:os';
import { LIBRARY, READER_SETTING } from '../../shared/api/session.ts';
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
