import { byOnset, type EegEvent, endOf } from '../../eeg/events.ts';
import { InputError } from '../../errors.ts';
import { RESPONSE_SECONDS } from '../basis.ts';
import type { Condition, RunTiming } from './design.ts';

export interface RunEvents extends RunTiming {
  name: string;
  /** In seconds from the first of the `scans`. */
  events: readonly EegEvent[];
}

/** Events that were chosen and are not in the model. */
export interface LeftOutEvents {
  condition: string;
  count: number;
  reason: 'early' | 'late' | 'outside' | 'inestimable';
}

export const POOLED_NAME = 'all events';
const MOST_CONDITIONS = 32;
/** With fewer events than this, a map without clusters says little. */
const FEW_EVENTS = 5;

/** One condition for each label, or one for all. `expected` labels get a message if they have no events. */
export function conditionsOf(
  runs: readonly RunEvents[],
  expected: readonly string[],
  pool: boolean,
): { conditions: Condition[]; leftOut: LeftOutEvents[]; warnings: string[] } {
  const isInside = (event: EegEvent, run: RunEvents): boolean =>
    endOf(event) >= 0 && event.onset < run.scans * run.trSeconds;
  const warnings = runs.flatMap((run) =>
    outsideWarning(
      run,
      run.events.filter((event) => !isInside(event, run)),
    ),
  );
  const labels = [
    ...new Set([...expected, ...runs.flatMap(({ events }) => events.map(({ label }) => label))]),
  ];
  const present = new Set(
    runs.flatMap((run) => run.events.filter((event) => isInside(event, run)).map(({ label }) => label)),
  );
  const where = runs.map(({ name }) => name).join(' or ');
  for (const label of labels)
    if (!present.has(label))
      warnings.push(`The condition “${label}” is empty: none of its events falls in ${where}.`);
  if (present.size === 0)
    throw new InputError(warnings.slice(0, 4).join(' ') || `There are no events to model in ${where}.`);
  if (!pool && present.size > MOST_CONDITIONS) {
    throw new InputError(
      `The events have ${present.size} labels; the limit is ${MOST_CONDITIONS} conditions. Pool them, or use fewer labels.`,
    );
  }
  const conditions = (pool ? [POOLED_NAME] : labels.filter((label) => present.has(label))).map((name) => ({
    name,
    // An event shortly before the first volume still has a response in the run.
    spans: runs.map(({ events, scans, trSeconds }) =>
      events
        .filter(
          (event) =>
            (pool || event.label === name) &&
            endOf(event) > -RESPONSE_SECONDS &&
            event.onset < scans * trSeconds,
        )
        .map(({ onset, duration }) => ({ onset, duration }))
        .sort(byOnset),
    ),
  }));
  const reasons = runs.flatMap((run) =>
    run.events.flatMap((event): Omit<LeftOutEvents, 'count'>[] => {
      const condition = pool ? POOLED_NAME : event.label;
      if (event.onset >= run.scans * run.trSeconds) return [{ condition, reason: 'late' }];
      const isModelled =
        endOf(event) > -RESPONSE_SECONDS && conditions.some(({ name }) => name === condition);
      return isModelled ? [] : [{ condition, reason: 'early' }];
    }),
  );
  const leftOut = [...Map.groupBy(reasons, ({ condition, reason }) => `${reason} ${condition}`).values()].map(
    (same) => ({ ...same[0], count: same.length }),
  );
  return { conditions, leftOut, warnings: [...warnings, ...conditions.flatMap(fewEventsWarning)] };
}

function outsideWarning({ name, scans, trSeconds }: RunEvents, outside: EegEvent[]): string[] {
  if (outside.length === 0) return [];
  const [{ label, onset }] = outside;
  const example = `“${label}” at ${Number(onset.toFixed(3))} s`;
  const subject =
    outside.length === 1
      ? `One event, ${example}, lies`
      : `${outside.length} events, such as ${example}, lie`;
  return [`${subject} outside the run ${name}, which lasts ${Number((scans * trSeconds).toFixed(3))} s.`];
}

function fewEventsWarning({ name, spans }: Condition): string[] {
  const events = spans.flat();
  if (events.length >= FEW_EVENTS || events.some(({ duration }) => duration > 1)) return [];
  return [
    `The condition “${name}” has only ${events.length === 1 ? 'one event' : `${events.length} events`}, so its maps may miss a response.`,
  ];
}
