import { useDeferredValue, useMemo } from 'react';
import { hypnogramOf } from '../../../../core/eeg/sleep-stages.ts';
import { trendsOfOverview } from '../../../../core/trends/from-overview.ts';
import overview from '../../../../core/trends/overview.analysis.ts';
import trendsAnalysis from '../../../../core/trends/trends.analysis.ts';
import type { Trends } from '../../../../core/trends/trends.ts';
import { isConfirmed } from '../../../../shared/study.ts';
import { eventLane, rateLanes } from '../../../../shared/trends/figures/event-lanes.ts';
import type { Lane } from '../../../../shared/trends/figures/lane.ts';
import { artefactLane } from '../../../../shared/trends/figures/level-lanes.ts';
import { sleepLanes } from '../../../../shared/trends/figures/sleep-lane.ts';
import { signalLanes } from '../../../../shared/trends/figures/stack.ts';
import { type AnalysisState, useAnalysis } from '../../../analysis/use-analysis.ts';
import { useUpkeep } from '../../../analysis/use-upkeep.ts';
import { useLabelColour } from '../../../eeg/labels.ts';
import { useListedEvents } from '../../../events/use-listed-events.ts';
import { useShownArtefacts } from '../../../state/artefacts.ts';
import { useCurrent } from '../../../state/current.ts';
import { useEvents } from '../../../state/events.ts';
import { useReview } from '../../../state/review.ts';

/** Holds the place of the lanes that are still being worked out. */
const AWAITED_LANE: Lane = { kind: 'spectrogram', name: 'EEG', label: 'Time line', weight: 9, draw() {} };

/** They are worked out once a page is up. Meanwhile the spectrograms that an earlier release stored will do. */
export function useTrends(): { trends: Trends | undefined; state: AnalysisState<typeof trendsAnalysis> } {
  const state = useUpkeep(
    trendsAnalysis,
    useReview((review) => review.painted !== null),
  );
  const stored = useAnalysis(overview);
  const fine = state.isOutdated ? undefined : state.run?.result;
  const coarse = stored.isOutdated ? undefined : stored.run?.result;
  return { trends: useMemo(() => fine ?? (coarse && trendsOfOverview(coarse)), [fine, coarse]), state };
}

/** Every lane that this recording has. Each is a new object only when what it draws has changed. */
export function useLanes(trends: Trends | undefined, isRoomy: boolean): Lane[] {
  const { header } = useCurrent().recording;
  const { durationSeconds, segments } = header;
  const events = useDeferredValue(useEvents().events);
  const listed = useDeferredValue(useListedEvents());
  const map = useShownArtefacts();
  const colourOf = useLabelColour();
  const signals = useMemo(() => (trends ? signalLanes(trends, isRoomy) : [AWAITED_LANE]), [trends, isRoomy]);
  const artefact = useMemo(() => artefactLane(map, header), [map, header]);
  const density = useMemo(() => eventLane(listed), [listed]);
  const marked = useMemo(
    () => [
      ...sleepLanes(hypnogramOf(events.filter(isConfirmed), durationSeconds)),
      ...rateLanes(events, segments, colourOf),
    ],
    [events, durationSeconds, segments, colourOf],
  );
  return useMemo(() => [...signals, artefact, density, ...marked], [signals, artefact, density, marked]);
}
