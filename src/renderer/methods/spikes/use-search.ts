import { useMemo, useRef, useState } from 'react';
import { LABELS } from '../../../core/eeg/events.ts';
import { proposalSetOf, type Search } from '../../../core/spikes/search.ts';
import spikes from '../../../core/spikes/spikes.analysis.ts';
import { spikeProposal } from '../../../shared/proposals.ts';
import { SCORE_UNITS } from '../../../shared/spikes/wording.ts';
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
  /** Its detections that no one has decided on. */
  undecided: StudyEvent[];
  setThreshold(threshold: number): void;
}

/** The label that Review and the Spikes workspace both show the search of. */
export function useSearchedLabel(): [string, (label: string) => void] {
  return useSetting<string>(useCurrent().recording.id, 'spikes.label', LABELS.spike);
}

/** A recording keeps one search for each label, and each search one set of proposals. */
export function useSearch(label: string): SpikeSearch {
  const state = useAnalysis(spikes, label);
  const { events, propose } = useEvents();
  const [kept, keep] = useSetting<{ runId?: string; threshold?: number }>(
    useCurrent().recording.id,
    `spikes.threshold.${label}`,
    UNMOVED,
  );
  const [dragged, setDragged] = useState<typeof kept>();
  const pending = useRef<ReturnType<typeof setTimeout>>(undefined);
  const proposalSet = proposalSetOf(label);

  const undecided = useMemo(
    () => events.filter((event) => event.status === 'proposed' && event.proposalSet === proposalSet),
    [events, proposalSet],
  );

  const { run } = state;
  const search = run?.result.searches[0];
  const moved = [dragged, kept].find((choice) => choice?.runId === run?.id)?.threshold;
  return {
    state,
    found: search && { search, threshold: moved ?? search.threshold, unit: SCORE_UNITS[run.result.method] },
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
