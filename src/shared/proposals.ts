/** What a detector's run puts before the reader. */
import type { EegEvent } from '../core/eeg/events.ts';
import { matchOnsets } from '../core/eeg/matching.ts';
import type { GpfaResult } from '../core/gpfa/gpfa.analysis.ts';
import type { PatternsResult } from '../core/patterns/patterns.analysis.ts';
import { namesDischarge } from '../core/spikes/labels.ts';
import { LONGEST_MARK_SECONDS } from '../core/spikes/marks.ts';
import {
  matchesAbove,
  proposalSetOf,
  proposalsAt,
  SAME_DISCHARGE_SECONDS,
  type Search,
  type SpikeResult,
} from '../core/spikes/search.ts';
import type { Proposal } from './api/events.ts';
import { GPFA_PROPOSALS, SAME_BURST_SECONDS } from './gpfa/verdicts.ts';
import { PATTERN_PROPOSALS, SAME_ONSET_SECONDS } from './patterns/listing.ts';
import { searchNameOf } from './spikes/wording.ts';
import type { Run, StudyEvent } from './study.ts';

/** A search's matches at a threshold, less any at a discharge that another search has listed, or the reader has decided on. */
export function unlistedMatches(
  search: Search,
  threshold: number,
  events: readonly StudyEvent[],
): EegEvent[] {
  const own = proposalSetOf(search.label, search.kind);
  const listed = events.filter(
    ({ proposalSet, duration, label }) =>
      proposalSet !== own &&
      duration <= LONGEST_MARK_SECONDS &&
      (label === search.label || namesDischarge(label)),
  );
  return proposalsAt(search, threshold, listed);
}

/** A search's undecided proposals, with those of other searches that it found too. */
export function undecidedOf(search: Search, threshold: number, events: readonly StudyEvent[]): StudyEvent[] {
  const own = proposalSetOf(search.label, search.kind);
  const open = events.filter(({ status }) => status === 'proposed');
  const others = open.filter(({ proposalSet }) => proposalSet !== own && searchNameOf(proposalSet));
  const { pairs } = matchOnsets(others, matchesAbove(search, threshold), SAME_DISCHARGE_SECONDS);
  return [...open.filter(({ proposalSet }) => proposalSet === own), ...pairs.map(([index]) => others[index])];
}

export function spikeProposal(
  runId: string,
  search: Search,
  threshold: number,
  events: readonly StudyEvent[],
): Proposal {
  return {
    proposalSet: proposalSetOf(search.label, search.kind),
    runId,
    events: unlistedMatches(search, threshold, events),
  };
}

/**
 * Before version 4 of the search, candidates were stored as Find similar's, which would replace them. Given a new
 * run, and the stored one of a key, this gives such a search of the same label and the set that its proposals belong in.
 */
export function misfiledCandidates(
  { name, result }: Pick<Run, 'name' | 'result'>,
  storedAt: (key: string) => Run | null,
): { run: Run; proposalSet: string } | null {
  if (name !== 'spikes') return null;
  const [{ label }] = (result as SpikeResult).searches;
  const run = storedAt(label);
  const earlier = run?.result as SpikeResult | undefined;
  if (!run || earlier?.method !== 'candidates' || earlier.searches[0].kind) return null;
  return { run, proposalSet: proposalSetOf(label, 'candidates') };
}

/** Nothing, for an analysis whose events are not for review. `events` gives those of the recording. */
export function proposalsOf({ id, name, result }: Run, events: () => readonly StudyEvent[]): Proposal[] {
  if (name === 'spikes') {
    const listed = events();
    return (result as SpikeResult).searches.map((search) =>
      spikeProposal(id, search, search.threshold, listed),
    );
  }
  if (name === PATTERN_PROPOSALS) {
    return [
      {
        proposalSet: name,
        runId: id,
        events: (result as PatternsResult).events,
        toleranceSeconds: SAME_ONSET_SECONDS,
      },
    ];
  }
  if (name !== 'gpfa') return [];
  const detections = (result as GpfaResult).events;
  return [
    { proposalSet: GPFA_PROPOSALS, runId: id, events: detections, toleranceSeconds: SAME_BURST_SECONDS },
  ];
}
