/** What a search for spikes returns. It holds matches below the threshold too, so that a slider needs no rerun. */
import type { ArtefactKind } from '../eeg/artefact-map.ts';
import type { EegEvent, Span } from '../eeg/events.ts';
import { matchOnsets } from '../eeg/matching.ts';
import type { TraitGroup } from './candidates/traits.ts';
import type { Template } from './template.ts';

/** Two searches may time one discharge by different peaks. */
export const SAME_DISCHARGE_SECONDS = 0.15;

export type SpikeMethod = 'whitened' | 'matched' | 'candidates';

/** What a search starts from: the reader's marks, nothing, or a saved template. Each keeps its own proposals. */
export type SearchKind = 'similar' | 'candidates' | 'template';

/** The artefact that a wave lies in, its weakest group of traits, or its likeness to rejected ones. */
export type Doubt = ArtefactKind | `${TraitGroup} traits` | 'rejected';

export interface Match {
  onset: number;
  score: number;
  /** One of the marks that the template was made from. */
  marked: boolean;
  /** Where it is largest. */
  electrode: string;
  /** What counts most against it, to be shown when it is under the threshold. */
  doubt?: Doubt;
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
  /** Absent before version 4, when the searches of one label shared their proposals. */
  kind?: SearchKind;
  /** Null for candidates, which have none. */
  template: Template | null;
  targetElectrode: string | null;
  threshold: number;
  thresholdRule: 'roc' | 'chance' | 'typical' | 'best' | 'default' | 'given' | 'rejected';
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
  /** From the recording's reading, where the search had it: the time that is mostly free of artefact, and the seizures and runs. */
  usable?: Span[];
  patterns?: EegEvent[];
  warnings: string[];
}

/** The marks, and every other match that reaches the threshold. */
export function matchesAbove(
  search: Pick<Search, 'matches' | 'threshold'>,
  threshold = search.threshold,
): Match[] {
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

export const PROPOSAL_PREFIXES: Record<SearchKind, string> = {
  similar: 'spikes ',
  candidates: 'spike candidates ',
  template: 'spike template ',
};

export function proposalSetOf(label: string, kind: SearchKind = 'similar'): string {
  return PROPOSAL_PREFIXES[kind] + label;
}

/** The best of the matches under a threshold that have a reason against them. */
export function doubtedAt(
  { matches }: Search,
  threshold: number,
  most: number,
): (Match & { doubt: Doubt })[] {
  return matches
    .filter(
      (match): match is Match & { doubt: Doubt } =>
        Boolean(match.doubt) && !match.marked && match.score < threshold,
    )
    .sort((a, b) => b.score - a.score)
    .slice(0, most);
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
