/** Which rows of the database make up one study, and how they move to another. */
import { decode, encode } from '../../../shared/codec.ts';
import type { Database } from './database.ts';
import { joiningSeals } from './seals.ts';

const OF_STUDY = 'studyId = @studyId';
const OF_RECORDINGS = 'recordingId IN (SELECT id FROM {schema}.recordings WHERE studyId = @studyId)';

/** Parents come before their children. A table that is not here belongs to the library as a whole. */
export const STUDY_TABLES: Record<string, string> = {
  studies: 'id = @studyId',
  recordings: OF_STUDY,
  attachments: OF_STUDY,
  runs: OF_STUDY,
  events: OF_RECORDINGS,
  edits: OF_RECORDINGS,
  settings: `${OF_STUDY} AND owner <> ''`,
  reportFigures: OF_STUDY,
  signedReports: OF_STUDY,
  auditLog: OF_STUDY,
  seals: OF_STUDY,
};

/** Text columns that can hold an id or a path. Every BLOB but a signed PDF is CBOR, which can too. */
const NAMING_COLUMNS = /^(id|\w+Id|owner|key|path|proposalSet|parameters)$/;

export const UUID = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/g;

interface Column {
  name: string;
  type: string;
}

/** Without the row numbers that each database gives out for itself. */
function columnsOf(database: Database, table: string): Column[] {
  return database.all<Column>(
    `SELECT name, type FROM pragma_table_info(@table, 'main')
     WHERE NOT (type = 'INTEGER' AND pk AND (SELECT max(pk) FROM pragma_table_info(@table, 'main')) = 1)`,
    { table },
  );
}

/** Copies a study from the database attached as `other`. Call it inside a transaction. */
export function copyStudy(database: Database, studyId: string, leftOut: string[] = []): void {
  joiningSeals(database, () => copyRows(database, studyId, leftOut));
}

function copyRows(database: Database, studyId: string, leftOut: string[]): void {
  for (const [table, rows] of Object.entries(STUDY_TABLES)) {
    if (leftOut.includes(table)) continue;
    const columns = columnsOf(database, table)
      .map(({ name }) => name)
      .join();
    database.run(
      `INSERT INTO main.${table} (${columns})
       SELECT ${columns} FROM other.${table} WHERE ${rows.replace('{schema}', 'other')} ORDER BY rowid`,
      { studyId },
    );
  }
}

/** The ids that a study's rows are known by, its own among them. */
export function idsOf(database: Database, studyId: string): string[] {
  return Object.entries(STUDY_TABLES)
    .filter(([table]) =>
      columnsOf(database, table).some(({ name, type }) => name === 'id' && type === 'TEXT'),
    )
    .flatMap(([table, rows]) =>
      database.all<{ id: string }>(`SELECT id FROM ${table} WHERE ${rows}`, { studyId }),
    )
    .map(({ id }) => id);
}

/** Passes every id and path in a study, those inside results and settings too, through `change`. */
export function renameInStudy(database: Database, studyId: string, change: (text: string) => string): void {
  database.define('renamed', (value) =>
    value instanceof Uint8Array ? encode(mapStrings(decode(value), change)) : mapStrings(value, change),
  );
  database.transaction(() => {
    database.run('PRAGMA defer_foreign_keys = ON');
    // Children go first, while their parents still have the ids that they are found by.
    for (const [table, rows] of Object.entries(STUDY_TABLES).toReversed()) {
      const changes = columnsOf(database, table)
        .filter(({ name, type }) =>
          type === 'BLOB' ? !/pdf$/i.test(name) : type === 'TEXT' && NAMING_COLUMNS.test(name),
        )
        .map(({ name }) => `${name} = renamed(${name})`);
      // The log refuses every update, so its rows are left alone unless their study's id changes.
      if (table === 'auditLog' && change(studyId) === studyId) continue;
      if (table === 'auditLog') database.run('DROP TRIGGER IF EXISTS auditLogKeepsValues');
      database.run(`UPDATE ${table} SET ${changes.join()} WHERE ${rows.replace('{schema}', 'main')}`, {
        studyId,
      });
    }
  });
}

/** A copy of plain data in which every string, keys too, has been through `change`. */
export function mapStrings(value: unknown, change: (text: string) => string, changeKey = change): unknown {
  if (typeof value === 'string') return change(value);
  if (Array.isArray(value)) return value.map((item) => mapStrings(item, change, changeKey));
  if (!value || Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [changeKey(key), mapStrings(item, change, changeKey)]),
  );
}
