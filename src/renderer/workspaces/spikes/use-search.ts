import { useRef, useState } from 'react';
import { LABELS } from '../../../core/eeg/events.ts';
import { LONGEST_MARK_SECONDS } from '../../../core/spikes/marks.ts';
import { namesDischarge } from '../../../core/spikes/labels.ts';
import { proposalSetOf, proposalsAt, type Search } from '../../../core/spikes/search.ts';
import spikes, { type SpikeInput } from '../../../core/spikes/spikes.analysis.ts';
import { SCORE_UNITS } from '../../../shared/spikes/wording.ts';
import { isConfirmed, type StudyEvent } from '../../../shared/study.ts';
import { type AnalysisState, type RunOf, useAnalysis } from '../../analysis/use-analysis.ts';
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
  /** False after a failure or a cancel. */
  find(input: SpikeInput): Promise<boolean>;
  setThreshold(threshold: number): void;
}

export function isMark(event: StudyEvent): boolean {
  return isConfirmed(event) && event.duration <= LONGEST_MARK_SECONDS;
}

/** The marks that a search for `label` starts from, without what only the study knows of them. */
export function marksOf(events: readonly StudyEvent[], label: string): Required<Pick<SpikeInput, 'marks'>> {
  const marks = events.filter((event) => event.label === label && isMark(event));
  return { marks: marks.map(({ onset, duration }) => ({ onset, duration, label })) };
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

  const publish = async ({ id, result }: RunOf<typeof spikes>, threshold: number): Promise<void> => {
    const taken = events.filter(
      (event) =>
        event.proposalSet !== proposalSet && event.status !== 'rejected' && namesDischarge(event.label),
    );
    await propose({ proposalSet, runId: id, events: proposalsAt(result.searches[0], threshold, taken) });
  };

  const { run } = state;
  const search = run?.result.searches[0];
  const moved = [dragged, kept].find((choice) => choice?.runId === run?.id)?.threshold;
  return {
    state,
    found: search && { search, threshold: moved ?? search.threshold, unit: SCORE_UNITS[run.result.method] },
    undecided: events.filter((event) => event.proposalSet === proposalSet && event.status === 'proposed'),
    async find(input) {
      const finished = await state.start(input);
      if (finished) await publish(finished, finished.result.searches[0].threshold);
      return finished !== null;
    },
    setThreshold(threshold) {
      if (!run) return;
      setDragged({ runId: run.id, threshold });
      clearTimeout(pending.current);
      pending.current = setTimeout(() => {
        keep({ runId: run.id, threshold });
        void publish(run, threshold);
      }, SETTLE_MS);
    },
  };
}
