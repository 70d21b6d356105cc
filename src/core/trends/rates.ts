/** How often events come, along a recording. */
import { type EegEvent, endOf, type Span } from '../eeg/events.ts';
import { isGpfaLabel } from '../gpfa/labels.ts';
import { namesDischarge } from '../spikes/labels.ts';
import type { TimeSteps } from './pooling.ts';

const HOUR_SECONDS = 3600;

/** The events of each label that names a discharge, the commonest first. */
export function dischargeClasses<Event extends EegEvent>(events: readonly Event[]): [string, Event[]][] {
  return [...Map.groupBy(events, ({ label }) => label)]
    .filter(([label]) => namesDischarge(label) || isGpfaLabel(label))
    .sort(([, a], [, b]) => b.length - a.length);
}

/** The seconds of each step that lie in some spans, which do not overlap. */
export function secondsWithin(spans: readonly Span[], { onset, duration, count }: TimeSteps): Float32Array {
  const seconds = new Float32Array(count);
  const length = duration / count;
  for (const span of spans) {
    const [from, to] = [(span.onset - onset) / length, Math.min(count, (endOf(span) - onset) / length)];
    for (let step = Math.max(0, Math.floor(from)); step < to; step++)
      seconds[step] += length * (Math.min(to, step + 1) - Math.max(from, step));
  }
  return seconds;
}

function countsOver(events: readonly Span[], { onset, duration, count }: TimeSteps): Uint32Array {
  const counts = new Uint32Array(count);
  for (let at = 0; at < events.length; at++) {
    const place = ((events[at].onset - onset) / duration) * count;
    if (place >= 0 && place < count) counts[place | 0]++;
  }
  return counts;
}

/** Events that start in each step, for an hour of what was recorded in it. */
export function hourlyRateOver(
  events: readonly Span[],
  segments: readonly Span[],
  steps: TimeSteps,
): Float32Array {
  const counts = countsOver(events, steps);
  return secondsWithin(segments, steps).map((seconds, step) =>
    seconds > 0 ? (counts[step] * HOUR_SECONDS) / seconds : NaN,
  );
}
