import { join } from 'node:path';
import type { CohortAnalysis } from '../../../core/cohorts/method.ts';
import { InputError } from '../../../core/errors.ts';
import type { Cohort, CohortRun } from '../../../shared/cohorts/api.ts';
import { decode, encode } from '../../../shared/codec.ts';
import type { Library } from '../../frame/studies/library.ts';

type CohortRow = { id: string; name: string; simulated: number; members: Uint8Array };

/** The library's cohorts and their results. */
export class CohortStore {
  private readonly library: Library;

  constructor(library: Library) {
    this.library = library;
  }

  list(): Cohort[] {
    return this.library.database.all<CohortRow>('SELECT * FROM cohorts ORDER BY rowid').map(toCohort);
  }

  get(id: string): Cohort {
    const row = this.library.database.get<CohortRow>('SELECT * FROM cohorts WHERE id = ?', id);
    if (!row) throw new InputError('That cohort is no longer in the library.');
    return toCohort(row);
  }

  save({ id, name, simulated, members }: Cohort): void {
    const sql =
      'INSERT INTO cohorts VALUES (?, ?, ?, ?) ON CONFLICT DO UPDATE SET name = excluded.name, members = excluded.members';
    this.library.log.record(null, 'Save a cohort', () =>
      this.library.database.run(sql, id, name, Number(simulated), encode(members)),
    );
  }

  remove(id: string): void {
    this.library.log.record(null, 'Delete a cohort', () =>
      this.library.database.run('DELETE FROM cohorts WHERE id = ?', id),
    );
  }

  /** For what can be made again: measures of each subject, and simulated recordings. */
  folder(id: string): string {
    return join(this.library.folder, 'cohorts', id);
  }

  latestRun(cohortId: string, analysis: CohortAnalysis): CohortRun | null {
    const sql = 'SELECT content FROM cohortRuns WHERE cohortId = ? AND analysis = ?';
    const row = this.library.database.get<{ content: Uint8Array }>(sql, cohortId, analysis);
    return row ? decode<CohortRun>(row.content) : null;
  }

  saveRun(cohortId: string, run: CohortRun): void {
    const row = { cohortId: this.get(cohortId).id, analysis: run.result.analysis, content: encode(run) };
    this.library.log.record(null, `Run a cohort analysis: ${row.analysis}`, () =>
      this.library.database.insert('cohortRuns', row, { replace: true }),
    );
  }
}

function toCohort(row: CohortRow): Cohort {
  return { ...row, simulated: row.simulated === 1, members: decode(row.members) };
}
