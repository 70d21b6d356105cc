import { useCallback, useMemo } from 'react';
import type { Span } from '../../../../core/eeg/events.ts';
import { spreadOut } from '../../../../core/stats/sampling.ts';
import type { Overlay } from '../../../../shared/figures/page/overlays.ts';
import type { Palette } from '../../../../shared/figures/palette.ts';
import type { StudyEvent } from '../../../../shared/study.ts';
import { useLabelColour } from '../../../eeg/labels.ts';
import { useEvents } from '../../../state/events.ts';
import { useReview } from '../../../state/review.ts';
import { matcherFor, timingLabels } from '../../../state/event-filter.ts';
import { eventsOn } from '../../../state/event-index.ts';

export type EventOverlay = StudyEvent & Overlay;

/** More of one label than this on a page would be a solid wall. */
const MOST_OVERLAYS = 300;

/** A function that gives the events of a span, ready to draw. */
export function useOverlays(): (span: Span, palette: Palette) => EventOverlay[] {
  const { events } = useEvents();
  const colourOf = useLabelColour();
  const filter = useReview((review) => (review.filter.onPage ? review.filter : null));
  const listedLabel = useReview((review) => review.filter.label);
  const timing = useMemo(() => timingLabels(events), [events]);
  return useCallback(
    (span, palette) => {
      const here = eventsOn(span, events);
      const isTick = ({ label }: StudyEvent): boolean => timing.has(label) && label !== listedLabel;
      // Each label is thinned by itself, so that a dense one cannot crowd out a rare one.
      const labels = Map.groupBy(filter ? here.filter(matcherFor(filter)) : here, ({ label }) => label);
      return [...labels.values()]
        .flatMap((same) => spreadOut(same, MOST_OVERLAYS))
        .map((event) => ({
          ...event,
          colour: colourOf(event.label, palette),
          isTick: isTick(event),
        }));
    },
    [events, filter, colourOf, timing, listedLabel],
  );
}
