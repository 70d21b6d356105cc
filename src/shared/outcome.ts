import { CancelledError, InputError, messageOf } from '../core/errors.ts';

export interface Failure {
  /** `input`: the user can act on the message. `internal`: a fault of the program. */
  kind: 'input' | 'cancelled' | 'internal';
  message: string;
}

/** The one shape in which results and errors cross between threads and processes. */
export type Outcome<T> = { value: T } | { failure: Failure };

export function failureOf(error: unknown): Failure {
  const kind =
    error instanceof InputError ? 'input' : error instanceof CancelledError ? 'cancelled' : 'internal';
  return { kind, message: messageOf(error) };
}

export function unwrap<T>(outcome: Outcome<T>): T {
  if ('value' in outcome) return outcome.value;
  const { kind, message } = outcome.failure;
  throw kind === 'input'
    ? new InputError(message)
    : kind === 'cancelled'
      ? new CancelledError()
      : new Error(message);
}
