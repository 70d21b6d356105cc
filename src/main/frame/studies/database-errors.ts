/** What SQLite's errors mean to a user. */
import { InputError } from '../../../core/errors.ts';

const DAMAGED = 'it is damaged, and needs restoring from a backup';

/** By the start of the code. */
const CAUSES: Record<string, string> = {
  SQLITE_FULL: 'the disk is full',
  SQLITE_READONLY: 'it or its folder is read-only, or has been moved',
  SQLITE_CANTOPEN: 'its folder is read-only or out of reach',
  SQLITE_IOERR: 'the disk is full or did not answer',
  SQLITE_BUSY: 'another program has it open',
  SQLITE_CORRUPT: DAMAGED,
  SQLITE_NOTADB: DAMAGED,
};

/** Damage that a check found, where SQLite itself raised nothing. */
export class DamageError extends Error {
  readonly code = 'SQLITE_CORRUPT';
}

export class NewerDatabaseError extends InputError {}

export function databaseCause(error: unknown): string | undefined {
  const code = String((error as { code?: unknown } | null)?.code);
  return Object.entries(CAUSES).find(([start]) => code.startsWith(start))?.[1];
}

export function isDamage(error: unknown): boolean {
  return databaseCause(error) === DAMAGED;
}
