import { closeSync, existsSync, openSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { InputError } from '../../../core/errors.ts';
import { makePrivate, remove } from '../files/operations.ts';
import { forgetDeletedMembers } from './cohort-rows.ts';
import { DamageError, databaseCause, isDamage, NewerDatabaseError } from './database-errors.ts';
import studiesSql from './migrations/001-studies.sql?raw';
import cohortsSql from './migrations/002-cohorts.sql?raw';
import recordsSql from './migrations/003-records.sql?raw';
import workListSql from './migrations/004-work-list.sql?raw';
import { sealAll } from './seals.ts';

/** The database's `user_version` counts those applied; a released one never changes. */
const MIGRATIONS = [studiesSql, cohortsSql, recordsSql, workListSql];

/** What SQL cannot do for a migration, by its number. */
const AFTER_MIGRATION: Record<number, (database: Database) => void> = {
  3(database) {
    sealAll(database);
    forgetDeletedMembers(database);
  },
};

/** A database up to this size is checked whenever it opens, in a fraction of a second; a larger one by backups. */
const CHECKED_BYTES = 64 * 1024 * 1024;
const BUSY_TIMEOUT_MS = 5000;
/** Within a transaction each statement journals the pages that it touches, which costs far more than a row. */
const ROWS_A_STATEMENT = 200;

/** The one adapter over SQLite. Values are always bound, never written into the SQL. */
export class Database {
  readonly path: string;
  private readonly readOnly: boolean;
  private readonly migrations: readonly string[];
  private connection!: Sqlite.Database;
  private openings = 0;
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
    this.openings++;
    try {
      this.connection = new Sqlite(this.path, { readonly: this.readOnly, timeout: BUSY_TIMEOUT_MS });
      const version = this.version();
      if (version > this.migrations.length) {
        throw new NewerDatabaseError(
          `${this.path} was written by a newer Interictal. Update the program; the file is untouched.`,
        );
      }
      if (this.readOnly) return;
      // SQLite gives its other files the database's permissions, but a killed program leaves its own.
      for (const ending of ['', '-wal', '-shm']) makePrivate(this.path + ending);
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

  /** Differs after anything that this program has written. */
  state(): string {
    return `${this.openings} ${this.lists<[number]>('SELECT total_changes()')[0][0]}`;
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

  /** One row at a time. Nothing may be written until the last has been taken. */
  each<Row>(sql: string, ...values: unknown[]): IteratorObject<Row> {
    return Iterator.from(this.statement(sql).iterate(...values) as IterableIterator<Row>);
  }

  /** Each row as a list of its values, which is much quicker for many. */
  lists<Row extends unknown[]>(sql: string, ...values: unknown[]): Row[] {
    return this.statement(sql)
      .raw()
      .all(...values) as Row[];
  }

  has(table: string): boolean {
    return Boolean(this.get("SELECT 1 FROM sqlite_schema WHERE type = 'table' AND name = ?", table));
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

  /** Writes rows, each a list in the order of `columns`, over any with the same key. */
  replaceAll(table: string, columns: string, rows: Iterable<readonly unknown[]>): void {
    const places = `(${columns.replaceAll(/\w+/g, '?')})`;
    const one = `REPLACE INTO ${table} (${columns}) VALUES ${places}`;
    const many = one + `, ${places}`.repeat(ROWS_A_STATEMENT - 1);
    const waiting: (readonly unknown[])[] = [];
    for (const row of rows) if (waiting.push(row) === ROWS_A_STATEMENT) this.run(many, ...waiting.splice(0));
    for (const row of waiting) this.run(one, row);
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

  /** Leaves no copy of deleted rows in the write-ahead log. False while another program is reading it. */
  emptyJournal(): boolean {
    if (this.connection.inTransaction) return false;
    this.connection.pragma('busy_timeout = 0');
    try {
      return this.connection.pragma('wal_checkpoint(TRUNCATE)', { simple: true }) === 0;
    } finally {
      this.connection.pragma(`busy_timeout = ${BUSY_TIMEOUT_MS}`);
    }
  }

  /** Writes the database as it stands to a new file, which other accounts cannot read. */
  copyTo(path: string): void {
    closeSync(openSync(path, 'wx', 0o600));
    makePrivate(path);
    this.run('VACUUM INTO ?', path);
  }

  /** The copies that were kept before migrations, each with a way to open it in its own layout. */
  earlierCopies(): { path: string; open(): Database }[] {
    const start = `${basename(this.path)}.version-`;
    return readdirSync(dirname(this.path))
      .filter((name) => name.startsWith(start) && /^\d+$/.test(name.slice(start.length)))
      .map((name) => {
        const path = join(dirname(this.path), name);
        const migrations = this.migrations.slice(0, Number(name.slice(start.length)));
        return { path, open: () => new Database(path, { migrations }) };
      });
  }

  [Symbol.dispose](): void {
    this.close();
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
      remove(copy);
      this.copyTo(copy);
    }
    this.transaction(() => {
      for (let number = version + 1; number <= migrations.length; number++) {
        this.connection.exec(migrations[number - 1]);
        if (migrations === MIGRATIONS) AFTER_MIGRATION[number]?.(this);
      }
      this.connection.pragma(`user_version = ${migrations.length}`);
    });
  }
}

function explainOpening(error: unknown, path: string): unknown {
  if (isDamage(error)) {
    return new InputError(
      `${path} is damaged, and has been left as it is. Restore a backup: move the file elsewhere, start again and choose Library, Restore.`,
    );
  }
  const cause = databaseCause(error);
  return cause ? new InputError(`${path} cannot be opened: ${cause}.`) : error;
}
