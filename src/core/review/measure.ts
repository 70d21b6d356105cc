/** What a reader measures on the page. */
import { endOf, type Span } from '../eeg/events.ts';
import { standardDeviation } from '../stats/descriptive.ts';
import type { PageTrace } from './page.ts';

/** How far a mark may move to reach a peak. */
const SNAP_SECONDS = 0.06;
/** Half the length of the longest spike. */
const FLANK_SECONDS = 0.035;

/** A turn counts as a peak or a trough once the trace has come back from it by this much. */
const WAVE_SWING_SD = 1;

function indexAt({ startSeconds, rateHz }: PageTrace, seconds: number): number {
  return Math.round((seconds - startSeconds) * rateHz);
}

/** The nearest sample; NaN in a gap or off the page. */
export function valueAt(trace: PageTrace, seconds: number): number {
  return trace.samples[indexAt(trace, seconds)] ?? NaN;
}

function samplesIn(trace: PageTrace, span: Span): Float32Array {
  return trace.samples
    .subarray(Math.max(0, indexAt(trace, span.onset)), Math.max(0, indexAt(trace, endOf(span)) + 1))
    .filter((value) => !Number.isNaN(value));
}

/** The lowest and highest values within a span; null when it holds no sample. */
export function extremesIn(trace: PageTrace, span: Span): { low: number; high: number } | null {
  const values = samplesIn(trace, span).sort();
  return values.length > 0 ? { low: values[0], high: values.at(-1)! } : null;
}

/** Waves a second, counted as a reader would. A span of under two waves is taken to be one. */
export function frequencyIn(trace: PageTrace, span: Span): number {
  const values = samplesIn(trace, span);
  const swing = WAVE_SWING_SD * standardDeviation(values);
  const turns: number[] = [];
  let [direction, extreme] = [1, 0];
  values.forEach((value, index) => {
    const retreat = direction * (values[extreme] - value);
    if (retreat < 0) extreme = index;
    else if (retreat > swing) {
      if (extreme > 0) turns.push(extreme);
      [direction, extreme] = [-direction, index];
    }
  });
  const waves = Math.floor((turns.length - 1) / 2);
  return waves < 1 ? 1 / span.duration : (waves * trace.rateHz) / (turns[2 * waves] - turns[0]);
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
