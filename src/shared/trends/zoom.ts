/** Which stretch of a recording the trends show. */
import type { Span } from '../../core/eeg/events.ts';
import { clamp } from '../../core/stats/descriptive.ts';

export const SHORTEST_VIEW_SECONDS = 60;

export function within({ onset, duration }: Span, durationSeconds: number): Span {
  const length = Math.min(durationSeconds, Math.max(SHORTEST_VIEW_SECONDS, duration));
  return { onset: clamp(onset, 0, durationSeconds - length), duration: length };
}

/** `factor` times as long, with the moment `about` kept where it is. */
export function zoomed(view: Span, factor: number, about: number, durationSeconds: number): Span {
  const { duration } = within({ onset: 0, duration: view.duration * factor }, durationSeconds);
  return within(
    { onset: about - ((about - view.onset) * duration) / view.duration, duration },
    durationSeconds,
  );
}
