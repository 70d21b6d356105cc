import { useState } from 'react';
import { CancelledError, messageOf } from '../../core/errors.ts';

/** Runs a job whose failure is shown beside its button, until the next try. A cancel is no failure. */
export function useAttempt(): [error: string | undefined, attempt: (work: () => Promise<unknown>) => void] {
  const [error, setError] = useState<string>();
  const attempt = (work: () => Promise<unknown>): void => {
    setError(undefined);
    work().catch((failure: unknown) => {
      if (!(failure instanceof CancelledError)) setError(messageOf(failure));
    });
  };
  return [error, attempt];
}
