import { useMemo, useRef, useState } from 'react';
import { LABELS } from '../../../core/eeg/events.ts';
import { proposalSetOf, type Search, type SearchKind } from '../../../core/spikes/search.ts';
import spikes from '../../../core/spikes/spikes.analysis.ts';
import { spikeProposal, undecidedOf } from '../../../shared/proposals.ts';
import { scoreUnitOf } from '../../../shared/spikes/wording.ts';
import type { StudyEvent } from '../../../shared/study.ts';
import { type AnalysisState, useAnalysis } from '../../analysis/use-analysis.ts';
import { useCurrent } from '../../state/current.ts';
import { useEvents } from '../../state/events.ts';
import { useSetting } from '../../state/settings.ts';

/** Proposals follow the slider after this pause, so that one drag is not a hundred steps of Undo. */
const SETTLE_MS = 120;
const UNMOVED = {};

export interface SpikeSearch {
  state: AnalysisState<typeof spikes>;
  /** The newest search under this label, and where the reader has put its threshold. */
  found?: { search: Search; threshold: number; unit: string };
  /** Its proposals that no one has decided on. */
  undecided: StudyEvent[];
  setThreshold(threshold: number): void;
}

/** The label that Review and the Spikes workspace both show the search of. */
export function useSearchedLabel(): [string, (label: string) => void] {
  return useSetting<string>(useCurrent().recording.id, 'spikes.label', LABELS.spike);
}

/** The kind of search that the Spikes workspace shows. */
export function useShownKind(): [SearchKind, (kind: SearchKind) => void] {
  return useSetting<SearchKind>(useCurrent().recording.id, 'spikes.kind', 'similar');
}

export function runKeyOf(label: string, kind: SearchKind): string {
  return kind === 'similar' ? label : proposalSetOf(label, kind);
}

/** A recording keeps one search of each kind for each label, and each search one set of proposals. */
export function useSearch(label: string, kind: SearchKind): SpikeSearch {
  const key = runKeyOf(label, kind);
  const state = useAnalysis(spikes, key);
  const { events, propose } = useEvents();
  const [kept, keep] = useSetting<{ runId?: string; threshold?: number }>(
    useCurrent().recording.id,
    `spikes.threshold.${key}`,
    UNMOVED,
  );
  const [dragged, setDragged] = useState<typeof kept>();
  const pending = useRef<ReturnType<typeof setTimeout>>(undefined);

  const { run } = state;
  const search = run?.result.searches[0];
  const moved = [dragged, kept].find((choice) => choice?.runId === run?.id)?.threshold;
  const shown = moved ?? search?.threshold ?? 0;
  const undecided = useMemo(
    () => (search ? undecidedOf(search, shown, events) : []),
    [search, shown, events],
  );
  return {
    state,
    found: search && { search, threshold: shown, unit: scoreUnitOf(run.result) },
    undecided,
    setThreshold(threshold) {
      if (!run) return;
      setDragged({ runId: run.id, threshold });
      clearTimeout(pending.current);
      pending.current = setTimeout(() => {
        keep({ runId: run.id, threshold });
        void propose(spikeProposal(run.id, run.result.searches[0], threshold, events));
      }, SETTLE_MS);
    },
  };
}
