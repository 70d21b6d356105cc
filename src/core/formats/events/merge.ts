import type { EegEvent } from '../../eeg/events.ts';

/** To the millisecond, since an event's times are rounded on its way through a file. */
function identityOf({ onset, duration, label }: EegEvent): string {
  return `${Math.round(onset * 1000)} ${Math.round(duration * 1000)} ${label.normalize()}`;
}

/** Those of `incoming` that are not among `present` already. */
export function newEvents<Event extends EegEvent>(
  incoming: readonly Event[],
  present: readonly EegEvent[],
): Event[] {
  const known = new Set(present.map(identityOf));
  return incoming.filter((event) => !known.has(identityOf(event)));
}
