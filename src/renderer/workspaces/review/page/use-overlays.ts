import { useCallback } from 'react';
import type { Span } from '../../../../core/eeg/events.ts';
import { spreadSample } from '../../../../core/review/field.ts';
import type { Overlay } from '../../../../shared/figures/page/overlays.ts';
import type { Palette } from '../../../../shared/figures/palette.ts';
import type { StudyEvent } from '../../../../shared/study.ts';
import { useLabelColour } from '../../../eeg/labels.ts';
import { useEvents } from '../../../state/events.ts';
import { touches, useDesk } from '../desk.ts';
import { matcherFor } from '../events/event-filter.ts';

export type EventOverlay = StudyEvent & Overlay;

/** More than this on one page would be a solid wall. */
const MOST_OVERLAYS = 300;

/** A function that gives the events of a span, ready to draw. */
export function useOverlays(): (span: Span, palette: Palette) => EventOverlay[] {
  const { events } = useEvents();
  const colourOf = useLabelColour();
  const filter = useDesk((desk) => (desk.filter.onPage ? desk.filter : null));
  return useCallback(
    (span, palette) => {
      const here = events.filter((event) => touches(event, span));
      return spreadSample(filter ? here.filter(matcherFor(filter)) : here, MOST_OVERLAYS).map((event) => ({
        ...event,
        colour: colourOf(event.label, palette),
      }));
    },
    [events, filter, colourOf],
  );
}
