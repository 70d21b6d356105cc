import { byOnset, endOf, type Span } from '../../eeg/events.ts';
import type { Random } from '../../stats/random.ts';

/**
 * One run's events at other times, a list for each condition. The run is taken as a ring: the pauses between the
 * events are dealt out anew and the whole is turned, which keeps their number, order, durations and bunching.
 */
export function shuffledEvents(conditions: readonly Span[][], runSeconds: number, random: Random): Span[][] {
  const events = conditions
    .flatMap((spans, condition) => spans.map((span) => ({ ...span, condition })))
    .sort(byOnset);
  const moved = conditions.map((): Span[] => []);
  if (events.length === 0) return moved;
  const start = Math.min(0, events[0].onset);
  const ring = runSeconds - start;
  const pauses = random.shuffled(
    events.map((event, index) => (events[index + 1]?.onset ?? events[0].onset + ring) - endOf(event)),
  );
  let along = random.between(0, ring);
  events.forEach(({ duration, condition }, index) => {
    const onset = start + (((along % ring) + ring) % ring);
    moved[condition].push({ onset, duration });
    const overhang = onset + duration - runSeconds;
    if (overhang > 0) moved[condition].push({ onset: start, duration: overhang });
    along += duration + pauses[index];
  });
  return moved;
}
