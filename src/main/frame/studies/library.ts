import { join, resolve } from 'node:path';
import { FOLDERS_SETTING, LIBRARY, PICKER_FOLDER_SETTING } from '../../../shared/api/session.ts';
import { discard, makeFolder } from '../files/operations.ts';
import { Attachments } from './attachments.ts';
import { AuditLog } from './audit-log.ts';
import { forgetDeletedMembers } from './cohort-rows.ts';
import { Database } from './database.ts';
import { Events } from './events.ts';
import { FirstPasses } from './first-passes.ts';
import { Leftovers } from './leftovers.ts';
import { followMove } from './moved-library.ts';
import { DATABASE_FILE, lockLibrary, ownFolder, STUDIES_FOLDER } from './library-folder.ts';
import { Reports } from './reports.ts';
import { Runs } from './runs.ts';
import { Settings } from './settings.ts';
import { LaboratoryItems } from './laboratory-items.ts';
import { Studies } from './studies.ts';
import { WorkList } from './work-list.ts';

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
  readonly leftovers: Leftovers;
  readonly workList: WorkList;
  readonly firstPasses: FirstPasses;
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
    this.leftovers = new Leftovers(this.database, this.folder);
    this.workList = new WorkList(this.database);
    this.firstPasses = new FirstPasses(this.database, this.settings);
    if (readOnly) return;
    try {
      followMove(this.database, this.folder);
    } catch (error) {
      this.close();
      throw error;
    }
    this.leftovers.clear();
  }

  /** For what the program derives, such as cleaned copies. It goes when the study is deleted. */
  studyFolder(studyId: string): string {
    const folder = join(ownFolder(this.folder, STUDIES_FOLDER), this.studies.get(studyId).id);
    makeFolder(folder);
    return folder;
  }

  /** Takes the patient out of everything in the library. False while another program still holds a file. */
  deleteStudy(studyId: string): boolean {
    const paths = this.studies.get(studyId).recordings.map(({ path }) => path);
    this.database.transaction(() => {
      this.leftovers.add(join(this.folder, STUDIES_FOLDER, studyId));
      this.studies.remove(studyId);
      // A folder may be named after its patient.
      this.settings.set(LIBRARY, FOLDERS_SETTING, {});
      this.settings.set(LIBRARY, PICKER_FOLDER_SETTING, undefined);
      forgetDeletedMembers(this.database, paths);
    });
    this.deleteInEarlierCopies('studies', studyId, paths);
    return this.leftovers.clear();
  }

  /** With its cleaned copies. False while another program still holds one. */
  deleteRecording(recordingId: string): boolean {
    const { studyId } = this.studies.recording(recordingId);
    const going = this.studies
      .get(studyId)
      .recordings.filter(({ id, parentId }) => [id, parentId].includes(recordingId));
    const paths = going.map(({ path }) => path);
    this.database.transaction(() => {
      for (const { parentId, path } of going)
        if (parentId) this.leftovers.add(this.studyFolder(studyId), path);
      this.studies.removeRecording(recordingId);
      forgetDeletedMembers(this.database, paths);
    });
    this.deleteInEarlierCopies('recordings', recordingId, paths);
    return this.leftovers.clear();
  }

  private deleteInEarlierCopies(table: string, id: string, paths: readonly string[]): void {
    for (const { path, open } of this.database.earlierCopies()) {
      try {
        using copy = open();
        copy.run(`DELETE FROM ${table} WHERE id = ?`, id);
        forgetDeletedMembers(copy, paths);
      } catch {
        // A copy that cannot be opened is of no use, and still names the patient.
        discard(path);
      }
    }
  }

  close(): void {
    this.leftovers.stop();
    this.database.close();
    this.lock?.close();
  }
}
