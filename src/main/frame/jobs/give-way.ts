import { CancelledError } from '../../../core/errors.ts';

const LOOK_INTERVAL_MS = 100;

/** What steers a job on all its threads. It lies in shared memory, since a busy thread reads no messages. */
export interface JobSignals {
  /** Set to 1 to cancel. */
  cancelled: Int32Array;
  /** For a background job: counts the foreground's jobs, for which it stands still. */
  givesWayTo?: Int32Array;
}

/** Returns when the job may go on, and throws once it has been cancelled. */
export function giveWay({ cancelled, givesWayTo }: JobSignals): void {
  while (givesWayTo && Atomics.load(givesWayTo, 0) > 0 && Atomics.load(cancelled, 0) === 0)
    Atomics.wait(cancelled, 0, 0, LOOK_INTERVAL_MS);
  if (Atomics.load(cancelled, 0) !== 0) throw new CancelledError();
}
