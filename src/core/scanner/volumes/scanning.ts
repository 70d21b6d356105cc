/** What has been found of the scanning in a recording, and the steps that both ways of finding it share. */
import { endOf, type Span, subtractSpans } from '../../eeg/events.ts';
import { sampleRange } from '../../eeg/recording.ts';
import { Repeats } from './period.ts';
import { type Probe, rms, spreadWindows } from './probe.ts';
import { edgeSeconds } from './run-edges.ts';
import { FEWEST_VOLUMES, type ScanRun } from './run.ts';
import { atSeconds, counted } from '../../wording.ts';

export interface Scanning {
  runs: ScanRun[];
  /** Marked volumes under which there is nothing to subtract, or too few to average. */
  untreated: number[];
  /** Runs too short to clean. */
  brief: Span[];
  warnings: string[];
}

export type Extent = Pick<ScanRun, 'onset' | 'duration' | 'onsets' | 'trSeconds'>;

/** Above 30 Hz, EEG has a few µV and the artefact hundreds or thousands. */
export const QUIETEST_ARTEFACT_UV = 25;
/** Enough for two of the longest volumes. */
export const AUTOCORRELATION_SECONDS = 24;

export function repeatsIn(probe: Probe, span: Span, seconds: number): Repeats | undefined {
  const { start, end } = sampleRange(spreadWindows([span], seconds, 1)[0], probe.rateHz);
  const signal = probe.read(start, end - start);
  return rms(signal) >= QUIETEST_ARTEFACT_UV ? new Repeats(signal, probe.rateHz) : undefined;
}

/** The recorded stretch around a time that no run has yet claimed. */
export function freeSpanAt({ runs }: Scanning, probe: Probe, seconds: number): Span | undefined {
  return subtractSpans(probe.segments, runs).find((span) => seconds >= span.onset && seconds < endOf(span));
}

export function runOver(
  scanning: Scanning,
  probe: Probe,
  onsets: number[],
  trSeconds: number,
  free: Span,
): Extent | undefined {
  if (onsets.length < FEWEST_VOLUMES) {
    const warning = `The scanning ${atSeconds(onsets[0])} has only ${counted(onsets.length, 'volume')}, and an average needs ${FEWEST_VOLUMES}. Its artefact is still there.`;
    scanning.warnings.push(warning);
    scanning.brief.push({ onset: onsets[0] - 1, duration: onsets.length * trSeconds + 2 });
    return undefined;
  }
  const timing = { onsets, trSeconds: (onsets.at(-1)! - onsets[0]) / (onsets.length - 1) };
  const onset = Math.max(free.onset, edgeSeconds(probe, timing, 'start'));
  return { ...timing, onset, duration: Math.min(endOf(free), edgeSeconds(probe, timing, 'end')) - onset };
}
