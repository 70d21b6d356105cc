import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Attachments } from './attachments.ts';
import { AuditLog } from './audit-log.ts';
import { Database } from './database.ts';
import { Events } from './events.ts';
import { DATABASE_FILE, lockLibrary, STUDIES_FOLDER } from './library-folder.ts';
import { Reports } from './reports.ts';
import { Runs } from './runs.ts';
import { Settings } from './settings.ts';
import { LaboratoryItems } from './laboratory-items.ts';
import { Studies } from './studies.ts';

/** Everything that is kept: one folder, with one database and the files derived for each study. */
export class Library {
  readonly folder: string;
  readonly database: Database;
  readonly settings: Settings;
  readonly log: AuditLog;
  readonly studies: Studies;
  readonly attachments: Attachments;
  readonly events: Events;
  readonly runs: Runs;
  readonly reports: Reports;
  readonly laboratoryItems: LaboratoryItems;
  private readonly lock?: { close(): void };

  constructor(folder: string, { readOnly = false } = {}) {
    this.folder = resolve(folder);
    if (!readOnly) this.lock = lockLibrary(this.folder);
    try {
      this.database = new Database(join(this.folder, DATABASE_FILE), { readOnly });
    } catch (error) {
      this.lock?.close();
      throw error;
    }
    this.settings = new Settings(this.database);
    this.log = new AuditLog(this.database, this.settings);
    this.studies = new Studies(this.database, this.log);
    this.attachments = new Attachments(this.database, this.log);
    this.events = new Events(this.database, this.log, this.studies);
    this.runs = new Runs(this.database, this.log);
    this.reports = new Reports(this.database, this.log);
    this.laboratoryItems = new LaboratoryItems(this.database, this.log);
  }

  /** For what the program derives, such as cleaned copies. It goes when the study is deleted. */
  studyFolder(studyId: string): string {
    const folder = join(this.folder, STUDIES_FOLDER, this.studies.get(studyId).id);
    mkdirSync(folder, { recursive: true });
    return folder;
  }

  close(): void {
    this.database.close();
    this.lock?.close();
  }
}
