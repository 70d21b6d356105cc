import { randomUUID } from 'node:crypto';
import { decode, encode } from '../../../shared/codec.ts';
import type { Run } from '../../../shared/study.ts';
import type { AuditLog } from './audit-log.ts';
import type { Database } from './database.ts';

type RunRow = Run<Uint8Array, string>;
type RunSlot = Pick<Run, 'studyId' | 'recordingId' | 'name' | 'key'>;

const IN_SLOT = 'studyId = @studyId AND recordingId IS @recordingId AND name = @name AND key = @key';

export class Runs {
  private readonly database: Database;
  private readonly log: AuditLog;

  constructor(database: Database, log: AuditLog) {
    this.database = database;
    this.log = log;
  }

  /** Keeps a run. The one before it of that name and key gives up its result and keeps its record. */
  save<Result>(fields: Omit<Run<Result>, 'id' | 'createdAt'>): Run<Result> {
    const run = { ...fields, id: randomUUID(), createdAt: new Date().toISOString() };
    const { studyId, recordingId, name, key } = run;
    this.log.record(studyId, `Run: ${run.title}`, () => {
      this.database.run(`UPDATE runs SET result = NULL WHERE ${IN_SLOT}`, {
        studyId,
        recordingId,
        name,
        key,
      });
      this.database.insert('runs', {
        ...run,
        parameters: JSON.stringify(run.parameters),
        result: encode(run.result),
      });
    });
    return run;
  }

  latest<Result>(slot: RunSlot): Run<Result> | null {
    const row = this.database.get<RunRow>(`SELECT * FROM runs WHERE ${IN_SLOT} AND result IS NOT NULL`, slot);
    return row ? toRun(row) : null;
  }

  /** The newest run of each name and key in a study, or of one name; oldest first. */
  current<Result>(studyId: string, name: string | null = null): Run<Result>[] {
    const sql =
      'SELECT * FROM runs WHERE studyId = ? AND name = coalesce(?, name) AND result IS NOT NULL ORDER BY rowid';
    return this.database.all<RunRow>(sql, studyId, name).map(toRun<Result>);
  }

  discardResult({ id, studyId, title }: Run): void {
    this.log.record(studyId, `Discard a result: ${title}`, () =>
      this.database.run('UPDATE runs SET result = NULL WHERE id = ?', id),
    );
  }
}

function toRun<Result>(row: RunRow): Run<Result> {
  return { ...row, parameters: JSON.parse(row.parameters), result: decode<Result>(row.result) };
}
