/** Cohorts belong to no study, but name recordings and files, and must follow when those go or move. */
import { decode, encode } from '../../../shared/codec.ts';
import type { Member } from '../../../shared/cohorts/api.ts';
import type { Database } from './database.ts';

type Row = { rowid: number; value: Uint8Array };
type WithMembers = { members: Member[] };

/** The column of each table that holds members. */
export const COHORT_COLUMNS = { cohorts: 'members', cohortRuns: 'content', ratingRounds: 'plan' };

/** `change` gives a row's new value, the same one to leave it, or null to delete the row. */
export function changeCohortRows<Value>(
  database: Database,
  table: keyof typeof COHORT_COLUMNS,
  change: (value: Value) => Value | null,
): void {
  const column = COHORT_COLUMNS[table];
  for (const { rowid, value } of database.all<Row>(`SELECT rowid, ${column} AS value FROM ${table}`)) {
    const before = decode<Value>(value);
    const after = change(before);
    if (after === null) database.run(`DELETE FROM ${table} WHERE rowid = ?`, rowid);
    else if (after !== before)
      database.run(`UPDATE ${table} SET ${column} = ? WHERE rowid = ?`, encode(after), rowid);
  }
}

/**
 * Takes out of every cohort the recordings that have left the library, and their files at `paths`. A result that
 * counted one goes too, and can be run again; ratings cannot, so they stay without the name.
 */
export function forgetDeletedMembers(database: Database, paths: readonly string[] = []): void {
  if (!database.has('cohorts')) return;
  const isGone = ({ origin }: Member): boolean =>
    'path' in origin
      ? paths.includes(origin.path) && !database.get('SELECT 1 FROM recordings WHERE path = ?', origin.path)
      : !database.get('SELECT 1 FROM recordings WHERE id = ?', origin.recordingId);
  const nameless = ({ group }: Member): Member => ({
    name: 'Deleted',
    origin: { recordingId: '' },
    group,
    covariates: {},
  });
  changeCohortRows<Member[]>(database, 'cohorts', (members) =>
    members.some(isGone) ? members.filter((member) => !isGone(member)) : members,
  );
  changeCohortRows<WithMembers>(database, 'cohortRuns', (run) => (run.members.some(isGone) ? null : run));
  changeCohortRows<WithMembers>(database, 'ratingRounds', (plan) =>
    plan.members.some(isGone)
      ? { ...plan, members: plan.members.map((member) => (isGone(member) ? nameless(member) : member)) }
      : plan,
  );
}
