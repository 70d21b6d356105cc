/** What keeps a page turn or an edit quick when a recording has 100,000 events. */
import { endOf, type Span, touches } from '../../core/eeg/events.ts';
import type { StudyEvent } from '../../shared/study.ts';

const RUN_LENGTH = 256;

/** Shares an answer among all the panels that ask. An edit makes a new list, so no answer goes stale. */
export function oncePerList<Answer>(
  work: (events: readonly StudyEvent[]) => Answer,
): (events: readonly StudyEvent[]) => Answer {
  const answers = new WeakMap<readonly StudyEvent[], Answer>();
  return (events) => {
    if (!answers.has(events)) answers.set(events, work(events));
    return answers.get(events)!;
  };
}

/** The events in runs, each with the time that it covers. */
const runsOf = oncePerList((events) =>
  Array.from({ length: Math.ceil(events.length / RUN_LENGTH) }, (_, index) => {
    const members = events.slice(index * RUN_LENGTH, (index + 1) * RUN_LENGTH);
    const end = members.reduce((latest, event) => Math.max(latest, endOf(event)), -Infinity);
    return { onset: members[0].onset, end, members };
  }),
);

/** Those of the events, which are in order of onset, that touch a page. */
export function eventsOn(page: Span, events: readonly StudyEvent[]): StudyEvent[] {
  return runsOf(events)
    .filter(({ onset, end }) => onset <= endOf(page) && end >= page.onset)
    .flatMap(({ members }) => members.filter((event) => touches(event, page)));
}
