/** What a reader measures on the page. */
import { endOf, type Span } from '../eeg/events.ts';
import type { PageTrace } from './page.ts';

/** How far a mark may move to reach a peak. */
const SNAP_SECONDS = 0.06;
/** Half the length of the longest spike. */
const FLANK_SECONDS = 0.035;

function indexAt({ startSeconds, rateHz }: PageTrace, seconds: number): number {
  return Math.round((seconds - startSeconds) * rateHz);
}

/** The nearest sample; NaN in a gap or off the page. */
export function valueAt(trace: PageTrace, seconds: number): number {
  return trace.samples[indexAt(trace, seconds)] ?? NaN;
}

/** The lowest and highest values within a span; null when it holds no sample. */
export function extremesIn(trace: PageTrace, span: Span): { low: number; high: number } | null {
  const values = trace.samples
    .subarray(Math.max(0, indexAt(trace, span.onset)), Math.max(0, indexAt(trace, endOf(span)) + 1))
    .filter((value) => !Number.isNaN(value))
    .sort();
  return values.length > 0 ? { low: values[0], high: values.at(-1)! } : null;
}

/** The time of the turning point near `seconds`, on any of the traces, that stands out most from its flanks. */
export function nearestPeak(traces: readonly PageTrace[], seconds: number): number {
  let best = { height: 0, seconds };
  for (const trace of traces) {
    const { samples, startSeconds, rateHz } = trace;
    const flank = Math.max(1, Math.round(FLANK_SECONDS * rateHz));
    for (let i = indexAt(trace, seconds - SNAP_SECONDS); i <= indexAt(trace, seconds + SNAP_SECONDS); i++) {
      const turns = (samples[i] - samples[i - 1]) * (samples[i] - samples[i + 1]) >= 0;
      const height = Math.abs(samples[i] - (samples[i - flank] + samples[i + flank]) / 2);
      if (turns && height > best.height) best = { height, seconds: startSeconds + i / rateHz };
    }
  }
  return best.seconds;
}
