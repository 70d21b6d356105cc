import { randomUUID } from 'node:crypto';
import { InputError } from '../../../core/errors.ts';
import { decode, encode } from '../../../shared/codec.ts';
import type { AuditLog } from './audit-log.ts';
import type { Database } from './database.ts';

interface LaboratoryItem<Content> {
  id: string;
  name: string;
  createdAt: string;
  content: Content;
}

const ITEMS = 'SELECT id, name, createdAt, content FROM shelf WHERE kind = ?';

/** What a laboratory keeps apart from any study, such as templates and references. */
export class LaboratoryItems {
  private readonly database: Database;
  private readonly log: AuditLog;

  constructor(database: Database, log: AuditLog) {
    this.database = database;
    this.log = log;
  }

  list<Content>(kind: string): LaboratoryItem<Content>[] {
    return this.database
      .all<LaboratoryItem<Uint8Array>>(`${ITEMS} ORDER BY createdAt`, kind)
      .map(toItem<Content>);
  }

  get<Content>(kind: string, id: string): LaboratoryItem<Content> {
    const row = this.database.get<LaboratoryItem<Uint8Array>>(`${ITEMS} AND id = ?`, kind, id);
    if (!row) throw new InputError(`That ${kind} is no longer in the library.`);
    return toItem(row);
  }

  /** Adds an item, or replaces the one with that id. */
  save(kind: string, name: string, content: unknown, id: string = randomUUID()): string {
    const row = { id, kind, name, createdAt: new Date().toISOString(), content: encode(content) };
    this.log.record(null, `Save a ${kind}`, () => this.database.insert('shelf', row, { replace: true }));
    return id;
  }

  remove(kind: string, id: string): void {
    this.log.record(null, `Delete a ${kind}`, () =>
      this.database.run('DELETE FROM shelf WHERE kind = ? AND id = ?', kind, id),
    );
  }
}

function toItem<Content>(row: LaboratoryItem<Uint8Array>): LaboratoryItem<Content> {
  return { ...row, content: decode<Content>(row.content) };
}
