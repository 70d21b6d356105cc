import type { Span } from './events.ts';

/** Short windows spread evenly over the segments, each within one, to judge a recording without reading all of it. */
export function probesOf(segments: readonly Span[], count: number, seconds: number): Span[] {
  return Array.from({ length: segments.length > 0 ? count : 0 }, (_, probe) => {
    const place = ((probe + 0.5) / count) * segments.length;
    const segment = segments[Math.floor(place)];
    const duration = Math.min(seconds, segment.duration);
    return { onset: segment.onset + (place % 1) * (segment.duration - duration), duration };
  });
}
