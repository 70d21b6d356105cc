/**
 * A problem that the user can act on: a bad file, a missing electrode, too few marks. Its message is shown as
 * it stands, so it names the file or parameter, the cause and, where there is one, the remedy.
 */
export class InputError extends Error {
  override name = 'InputError';
}

/** Thrown from `progress` once the user has cancelled a job. */
export class CancelledError extends Error {
  override name = 'CancelledError';

  constructor() {
    super('Cancelled.');
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
