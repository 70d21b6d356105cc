import { InputError } from '../../core/errors.ts';
import { type Failure, failureOf, type Outcome } from '../../shared/outcome.ts';
import { explainFileError } from './files/file-errors.ts';
import { databaseCause } from './studies/database-errors.ts';

/** Like `failureOf`, with the errors of the disk and the database put in plain words. */
export function explain(error: unknown): Failure {
  const { path = 'a file', syscall = '' } = (error ?? {}) as NodeJS.ErrnoException;
  const cause = databaseCause(error);
  if (cause)
    return failureOf(new InputError(`The studies database cannot be used: ${cause}. Nothing was changed.`));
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
