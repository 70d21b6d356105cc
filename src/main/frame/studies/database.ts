import { existsSync, rmSync, statSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { InputError } from '../../../core/errors.ts';
import { DamageError, databaseCause, isDamage, NewerDatabaseError } from './database-errors.ts';

/** In the order of their numbers. The database's `user_version` counts those applied; a released one never changes. */
const MIGRATIONS = Object.entries(
  import.meta.glob<string>('./migrations/*.sql', { query: '?raw', import: 'default', eager: true }),
)
  .sort(([a], [b]) => a.localeCompare(b))
  .map(([, sql]) => sql);

/** A database up to this size is checked whenever it opens, in a fraction of a second; a larger one by backups. */
const CHECKED_BYTES = 64 * 1024 * 1024;

/** The one adapter over SQLite. Values are always bound, never written into the SQL. */
export class Database {
  readonly path: string;
  private readonly readOnly: boolean;
  private readonly migrations: readonly string[];
  private connection!: Sqlite.Database;
  private readonly statements = new Map<string, Sqlite.Statement>();

  constructor(path: string, { readOnly = false, migrations = MIGRATIONS } = {}) {
    this.path = path;
    this.readOnly = readOnly;
    this.migrations = migrations;
    if (readOnly && !existsSync(path)) throw new InputError(`${path}: there is no studies database here.`);
    this.open();
  }

  /** Also opens it again after `close`. A database that is refused has not been written to. */
  open(): void {
    try {
      this.connection = new Sqlite(this.path, { readonly: this.readOnly });
      const version = this.version();
      if (version > this.migrations.length) {
        throw new NewerDatabaseError(
          `${this.path} was written by a newer Interictal. Update the program; the file is untouched.`,
        );
      }
      if (this.readOnly) return;
      if (statSync(this.path).size <= CHECKED_BYTES) this.check();
      this.prepareForWriting(version, this.migrations);
    } catch (error) {
      this.connection?.close();
      throw explainOpening(error, this.path);
    }
  }

  /** False for one that was opened read-only and has yet to be migrated. */
  isCurrent(): boolean {
    return this.version() === this.migrations.length;
  }

  /** Reads every page, and throws if one is damaged. */
  check(): void {
    if (this.connection.pragma('quick_check(1)', { simple: true }) !== 'ok') throw new DamageError();
  }

  all<Row>(sql: string, ...values: unknown[]): Row[] {
    return this.statement(sql).all(...values) as Row[];
  }

  get<Row>(sql: string, ...values: unknown[]): Row | undefined {
    return this.statement(sql).get(...values) as Row | undefined;
  }

  run(sql: string, ...values: unknown[]): Sqlite.RunResult {
    return this.statement(sql).run(...values);
  }

  /** Inserts a row whose keys are the table's column names. */
  insert(table: string, row: object, { replace = false } = {}): number {
    const columns = Object.keys(row);
    const sql = `${replace ? 'REPLACE' : 'INSERT'} INTO ${table} (${columns.join()}) VALUES (${columns.map(() => '?').join()})`;
    return Number(this.run(sql, ...Object.values(row)).lastInsertRowid);
  }

  /** All of `work` is on the disk when this returns, or none of it. */
  transaction<T>(work: () => T): T {
    return this.connection.transaction(work)();
  }

  /** Lets `work` read the tables of another database as `other.<table>`. */
  withOther<T>(path: string, work: () => T): T {
    this.run('ATTACH ? AS other', path);
    try {
      return work();
    } finally {
      this.connection.exec('DETACH other');
    }
  }

  /** Makes a function callable from SQL. */
  define(name: string, work: (value: unknown) => unknown): void {
    this.connection.function(name, work);
  }

  /** Leaves no copy of deleted rows in the write-ahead log. */
  emptyJournal(): void {
    if (!this.connection.inTransaction) this.connection.pragma('wal_checkpoint(TRUNCATE)');
  }

  close(): void {
    this.statements.clear();
    this.connection.close();
  }

  private version(): number {
    return this.connection.pragma('user_version', { simple: true }) as number;
  }

  private statement(sql: string): Sqlite.Statement {
    const statement = this.statements.get(sql) ?? this.connection.prepare(sql);
    this.statements.set(sql, statement);
    return statement;
  }

  private prepareForWriting(version: number, migrations: readonly string[]): void {
    for (const setting of [
      'journal_mode = WAL',
      'synchronous = FULL',
      'foreign_keys = ON',
      'secure_delete = ON',
    ]) {
      this.connection.pragma(setting);
    }
    if (version === migrations.length) return;
    if (version > 0) {
      const copy = `${this.path}.version-${version}`;
      rmSync(copy, { force: true });
      this.run('VACUUM INTO ?', copy);
    }
    this.transaction(() => {
      for (const sql of migrations.slice(version)) this.connection.exec(sql);
      this.connection.pragma(`user_version = ${migrations.length}`);
    });
  }
}

function explainOpening(error: unknown, path: string): unknown {
  if (isDamage(error)) {
    return new InputError(
      `${path} is damaged, and has been left as it is. Restore a backup with "interictal restore FILE --replace", or move the file elsewhere, start again and choose Library, Restore.`,
    );
  }
  const cause = databaseCause(error);
  return cause ? new InputError(`${path} cannot be opened: ${cause}.`) : error;
}
