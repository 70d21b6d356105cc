import { InputError } from '../core/errors.ts';
import { type Failure, failureOf, type Outcome } from '../shared/outcome.ts';
import { explainFileError } from './files/file-errors.ts';

/** What SQLite's error codes mean to a user, by the start of the code. */
const DATABASE_CAUSES: Record<string, string> = {
  SQLITE_FULL: 'the disk is full, so the change was not made',
  SQLITE_READONLY: 'its folder is read-only, so the change was not made',
  SQLITE_IOERR: 'the disk did not answer or is full, so the change was not made',
  SQLITE_CORRUPT: 'it is damaged. Restore it from a backup',
};

/** Like `failureOf`, with the errors of the disk and the database put in plain words. */
export function explain(error: unknown): Failure {
  const { code, path = 'a file', syscall = '' } = (error ?? {}) as NodeJS.ErrnoException;
  const [, cause] = Object.entries(DATABASE_CAUSES).find(([start]) => String(code).startsWith(start)) ?? [];
  if (cause) return failureOf(new InputError(`The studies database: ${cause}.`));
  return failureOf(
    explainFileError(error, /write|mkdir|rename|unlink|rm/.test(syscall) ? 'write' : 'read', path),
  );
}

export async function attempt<T>(work: () => T | Promise<T>): Promise<Outcome<T>> {
  try {
    return { value: await work() };
  } catch (error) {
    if (process.env.INTERICTAL_DEBUG) console.error(error);
    return { failure: explain(error) };
  }
}
