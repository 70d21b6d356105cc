/** What a search for spikes returns. It holds matches below the threshold too, so that a slider needs no rerun. */
import type { EegEvent, Span } from '../eeg/events.ts';
import { matchOnsets } from '../eeg/matching.ts';
import type { Template } from './template.ts';

const SAME_DISCHARGE_SECONDS = 0.1;

export type SpikeMethod = 'whitened' | 'matched' | 'candidates';

export interface Match {
  onset: number;
  score: number;
  /** One of the marks that the template was made from. */
  marked: boolean;
  /** Where it is largest. */
  electrode: string;
}

export interface CurvePoint {
  threshold: number;
  found: number;
  /** Of the whitened filter: how many of those found chance would give. */
  chance?: number;
  /** Of the paper's filter. */
  rocArea?: number;
}

/** The search for one label. */
export interface Search {
  label: string;
  /** Null for candidates, which have none. */
  template: Template | null;
  targetElectrode: string | null;
  threshold: number;
  thresholdRule: 'roc' | 'chance' | 'typical' | 'best' | 'default' | 'given';
  /** In time order. */
  matches: Match[];
  curve: CurvePoint[];
  /** A sample of the matches from the best down, each on its own electrode over a template's span. */
  stack: { onset: number; score: number; samples: Float32Array }[];
}

export interface SpikeResult {
  method: SpikeMethod;
  /** The label with the most marks first. */
  searches: Search[];
  rateHz: number;
  recordedSeconds: number;
  warnings: string[];
}

/** The marks, and every other match that reaches the threshold. */
export function matchesAbove(search: Search, threshold = search.threshold): Match[] {
  return search.matches.filter(({ score, marked }) => marked || score >= threshold);
}

export function eventOf({ onset, score, electrode }: Match, label: string): EegEvent {
  return { onset, duration: 0, label, score, channels: [electrode] };
}

/** The unmarked matches that reach the threshold, less any at a discharge that is already listed. */
export function proposalsAt(search: Search, threshold: number, listed: readonly Span[] = []): EegEvent[] {
  const fresh = matchesAbove(search, threshold).filter(({ marked }) => !marked);
  return matchOnsets(fresh, listed, SAME_DISCHARGE_SECONDS).onlyFirst.map((index) =>
    eventOf(fresh[index], search.label),
  );
}

export function proposalSetOf(label: string): string {
  return `spikes ${label}`;
}

export function countsAt(
  search: Search,
  threshold: number,
): { marked: number; found: number; fresh: number } {
  const marks = search.matches.filter(({ marked }) => marked);
  return {
    marked: marks.length,
    found: marks.filter(({ score }) => score >= threshold).length,
    fresh: matchesAbove(search, threshold).length - marks.length,
  };
}

/** Each name with its count, the most frequent first. */
export function commonest(names: readonly string[]): { name: string; count: number }[] {
  return [...Map.groupBy(names, (name) => name)]
    .map(([name, { length }]) => ({ name, count: length }))
    .sort((a, b) => b.count - a.count);
}
