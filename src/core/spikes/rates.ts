/** Which discharges count towards a rate, and over what time. */
import { type EegEvent, endOf, type Span, subtractSpans, totalSeconds } from '../eeg/events.ts';
import { overruledPatterns, type Verdicts } from '../eeg/reading.ts';
import { minuteRate } from '../eeg/score-terms.ts';
import type { SpikeResult } from './search.ts';

export interface DischargeTally {
  /** Usable time outside seizures and runs, and the onsets that lie in it. */
  searched: Span[];
  counted: number[];
  /** Null when under a minute is left. */
  perMinute: number | null;
  /** For each onset, the label of the seizure or run that it belongs to. */
  within: (string | undefined)[];
}

/** For each onset, in time order, a span that holds it. The spans are in order of onset. */
export function holders<S extends Span>(onsets: readonly number[], spans: readonly S[]): (S | undefined)[] {
  let first = 0;
  return onsets.map((onset) => {
    while (first < spans.length && endOf(spans[first]) < onset) first++;
    return spans[first]?.onset <= onset ? spans[first] : undefined;
  });
}

/**
 * `onsets` are in time order. `verdicts` are the reader's decisions by now, so a run that was rejected after the
 * search frees its discharges. A result that knows of no artefacts has searched all of `segments`.
 */
export function tallyOf(
  onsets: readonly number[],
  { usable, patterns = [] }: Pick<SpikeResult, 'usable' | 'patterns'>,
  segments: readonly Span[],
  verdicts?: Verdicts,
): DischargeTally {
  const runs: EegEvent[] = verdicts ? overruledPatterns(patterns, verdicts) : patterns;
  const searched = subtractSpans(usable ?? segments, runs);
  const within = holders(onsets, runs).map((run) => run?.label);
  const inside = holders(onsets, searched);
  const counted = onsets.filter((_, index) => inside[index] && !within[index]);
  return {
    searched,
    counted,
    perMinute: minuteRate(counted.length, totalSeconds(searched)),
    within,
  };
}
