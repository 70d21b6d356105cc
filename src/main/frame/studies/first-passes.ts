import { LIBRARY } from '../../../shared/api/session.ts';
import type { FirstPassNote, FirstPassState, FirstPassStatus } from '../../../shared/api/work-list.ts';
import type { Database } from './database.ts';
import type { Settings } from './settings.ts';

const SWITCH_SETTING = 'runsFirstPass';

/** A report signed since the pass was queued would be outdated by its results. */
const IS_SIGNED_SINCE =
  'EXISTS (SELECT 1 FROM signedReports WHERE studyId = recordings.studyId AND signedAt >= queuedAt)';
const WAITING = `FROM firstPasses JOIN recordings ON id = recordingId LEFT JOIN workList USING (studyId)
  WHERE state = 'waiting'`;

/** One request for a pass. A later request for the same time line takes its place. */
export interface QueuedPass {
  recordingId: string;
  queuedAt: string;
  /** How often it was under way when the program died. */
  starts: number;
}

/** The queue of first passes, which outlives the program, and how each ended. All ids are of time lines. */
export class FirstPasses {
  private readonly database: Database;
  private readonly settings: Settings;

  constructor(database: Database, settings: Settings) {
    this.database = database;
    this.settings = settings;
  }

  isOn(): boolean {
    return this.settings.get<boolean>(LIBRARY, SWITCH_SETTING) ?? process.env.INTERICTAL_FIRST_PASS !== 'off';
  }

  turn(isOn: boolean): void {
    this.settings.set(LIBRARY, SWITCH_SETTING, isOn);
    if (!isOn)
      this.database.run("UPDATE firstPasses SET state = 'stopped' WHERE state IN ('waiting', 'away')");
  }

  queue(recordingId: string): void {
    this.database.run(
      `INSERT INTO firstPasses (recordingId, state, queuedAt) VALUES (?, 'waiting', ?)
       ON CONFLICT DO UPDATE SET state = 'waiting', queuedAt = excluded.queuedAt, starts = 0, notes = '[]'`,
      recordingId,
      new Date().toISOString(),
    );
  }

  /** After a file was relinked or corrected. Nothing starts by itself on a study that was ever signed. */
  queueAgain(studyId: string, recordingId: string, hasChanged: boolean): void {
    const state = this.status(recordingId)?.state;
    const isDue = state === 'failed' || state === 'away' || (hasChanged && state && state !== 'stopped');
    const wasSigned = this.database.get('SELECT 1 FROM signedReports WHERE studyId = ?', studyId);
    if (isDue && !wasSigned && this.isOn()) this.queue(recordingId);
  }

  retryThoseAway(): void {
    this.database.run("UPDATE firstPasses SET state = 'waiting', notes = '[]' WHERE state = 'away'");
  }

  /** That of the study opened last, or else the one that has waited longest. */
  next(): QueuedPass | undefined {
    const outdating = this.database.all<QueuedPass>(`SELECT recordingId ${WAITING} AND ${IS_SIGNED_SINCE}`);
    for (const { recordingId } of outdating) this.finish(recordingId, 'stopped');
    return this.database.get<QueuedPass>(
      `SELECT recordingId, queuedAt, starts ${WAITING}
       ORDER BY iif(isUnread, '', openedAt) DESC, queuedAt, firstPasses.rowid LIMIT 1`,
    );
  }

  /** False once it has been stopped, requested anew, deleted with its study, or overtaken by a signature. */
  isWanted({ recordingId, queuedAt }: QueuedPass): boolean {
    const sql = `SELECT 1 ${WAITING} AND recordingId = ? AND queuedAt = ? AND NOT ${IS_SIGNED_SINCE}`;
    return Boolean(this.database.get(sql, recordingId, queuedAt));
  }

  countStarts(recordingId: string, starts: number): void {
    this.database.run('UPDATE firstPasses SET starts = ? WHERE recordingId = ?', starts, recordingId);
  }

  finish(recordingId: string, state: FirstPassState, notes: FirstPassNote[] = []): void {
    const sql = 'UPDATE firstPasses SET state = ?, notes = ?, starts = 0 WHERE recordingId = ?';
    this.database.run(sql, state, JSON.stringify(notes), recordingId);
  }

  /** The runs that passes have stored, which a later pass may replace. Any other is a reader's. */
  runIds(recordingId: string): string[] {
    const sql = 'SELECT runIds FROM firstPasses WHERE recordingId = ?';
    return JSON.parse(this.database.get<{ runIds: string }>(sql, recordingId)?.runIds ?? '[]');
  }

  setRunIds(recordingId: string, runIds: readonly string[]): void {
    const sql = 'UPDATE firstPasses SET runIds = ? WHERE recordingId = ?';
    this.database.run(sql, JSON.stringify(runIds), recordingId);
  }

  status(recordingId: string): FirstPassStatus | null {
    const sql = 'SELECT state, notes FROM firstPasses WHERE recordingId = ?';
    const row = this.database.get<{ state: FirstPassState; notes: string }>(sql, recordingId);
    return row ? { state: row.state, notes: JSON.parse(row.notes) } : null;
  }
}
