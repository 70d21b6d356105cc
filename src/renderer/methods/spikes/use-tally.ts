import { useMemo } from 'react';
import { type DischargeTally, tallyOf } from '../../../core/spikes/rates.ts';
import { matchesAbove, type SpikeResult } from '../../../core/spikes/search.ts';
import type { Detections } from '../../../shared/spikes/figures/detections.ts';
import { verdictsOf } from '../../../shared/study.ts';
import { useCurrent } from '../../state/current.ts';
import { useEvents } from '../../state/events.ts';

/** The rate of a search's events, which follows the reader's decisions on seizures and runs. */
export function useTally({ search, threshold }: Detections, result: SpikeResult): DischargeTally {
  const { events } = useEvents();
  const { segments } = useCurrent().recording.header;
  return useMemo(() => {
    const onsets = matchesAbove(search, threshold).map(({ onset }) => onset);
    return tallyOf(onsets, result, segments, verdictsOf(events));
  }, [search, threshold, result, segments, events]);
}
