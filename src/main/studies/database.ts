import { existsSync, rmSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { InputError } from '../../core/errors.ts';

/** In the order of their numbers. The database's `user_version` counts those applied; a released one never changes. */
const MIGRATIONS = Object.entries(
  import.meta.glob<string>('./migrations/*.sql', { query: '?raw', import: 'default', eager: true }),
)
  .sort(([a], [b]) => a.localeCompare(b))
  .map(([, sql]) => sql);

/** The one adapter over SQLite. Values are always bound, never written into the SQL. */
export class Database {
  readonly path: string;
  private readonly connection: Sqlite.Database;
  private readonly statements = new Map<string, Sqlite.Statement>();

  constructor(path: string, { readOnly = false, migrations = MIGRATIONS } = {}) {
    this.path = path;
    if (readOnly && !existsSync(path)) throw new InputError(`${path}: there is no studies database here.`);
    this.connection = new Sqlite(path, { readonly: readOnly });
    try {
      const version = this.connection.pragma('user_version', { simple: true }) as number;
      if (version > migrations.length) {
        throw new InputError(
          `${path} was written by a newer Interictal. Update the program; the file is untouched.`,
        );
      }
      if (!readOnly) this.prepareForWriting(version, migrations);
    } catch (error) {
      this.connection.close();
      throw error;
    }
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

  close(): void {
    this.connection.close();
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
