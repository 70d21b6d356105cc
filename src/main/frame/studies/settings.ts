import { decode, encode } from '../../../shared/codec.ts';
import type { Database } from './database.ts';

/** Named values of a study, a recording or the whole library. */
export class Settings {
  private readonly database: Database;

  constructor(database: Database) {
    this.database = database;
  }

  all(owner: string): Record<string, unknown> {
    const rows = this.database.all<{ key: string; value: Uint8Array }>(
      'SELECT key, value FROM settings WHERE owner = ?',
      owner,
    );
    return Object.fromEntries(rows.map(({ key, value }) => [key, decode(value)]));
  }

  get<T>(owner: string, key: string): T | undefined {
    const row = this.database.get<{ value: Uint8Array }>(
      'SELECT value FROM settings WHERE owner = ? AND key = ?',
      owner,
      key,
    );
    return row && decode<T>(row.value);
  }

  set(owner: string, key: string, value: unknown): void {
    this.database.run(
      `REPLACE INTO settings (owner, key, value, studyId) VALUES (@owner, @key, @value,
         (SELECT id FROM studies WHERE id = @owner UNION SELECT studyId FROM recordings WHERE id = @owner))`,
      { owner, key, value: encode(value) },
    );
  }
}
