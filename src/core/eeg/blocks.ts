import type { Span } from './events.ts';
import { sampleRange } from './recording.ts';

/** Samples [start, end) are this block's to report on; [readStart, readEnd) adds the margins, inside one span. */
export interface Block {
  start: number;
  end: number;
  readStart: number;
  readEnd: number;
}

/** Cuts spans, usually a recording's segments, into blocks that cover each sample once. */
export function blocksOf(
  spans: readonly Span[],
  rateHz: number,
  blockSeconds: number,
  marginSeconds = 0,
): Block[] {
  const size = Math.max(1, Math.round(blockSeconds * rateHz));
  const margin = Math.ceil(marginSeconds * rateHz);
  return spans.flatMap((span) => {
    const limits = sampleRange(span, rateHz);
    return Array.from({ length: Math.ceil((limits.end - limits.start) / size) }, (_, index) => {
      const start = limits.start + index * size;
      const end = Math.min(limits.end, start + size);
      return {
        start,
        end,
        readStart: Math.max(limits.start, start - margin),
        readEnd: Math.min(limits.end, end + margin),
      };
    });
  });
}
