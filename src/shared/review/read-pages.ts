/** Which stretches of a recording have been on the screen. */
import { mergeSpans, type Span, subtractSpans, totalSeconds } from '../../core/eeg/events.ts';

/** Kept under the id of the time line, as sorted spans. No report reads it. */
export const READ_SETTING = 'read';

/** Less than this between two pages, or at a gap's edge, is no page to read. */
const SLIVER_SECONDS = 0.1;

export function withPageRead(read: readonly Span[], page: Span): Span[] {
  return mergeSpans([...read, page], SLIVER_SECONDS);
}

export function unreadSpans(segments: readonly Span[], read: readonly Span[]): Span[] {
  return subtractSpans(segments, read).filter(({ duration }) => duration > SLIVER_SECONDS);
}

/** Of what was recorded. It is rounded down, so that 100 means all. */
export function percentRead(segments: readonly Span[], read: readonly Span[]): number {
  return Math.floor(100 * (1 - totalSeconds(unreadSpans(segments, read)) / totalSeconds(segments)));
}
