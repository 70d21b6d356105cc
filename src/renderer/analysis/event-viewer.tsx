import { ChevronLeft, ChevronRight } from 'lucide-react';
import { type ReactElement, type ReactNode, useMemo } from 'react';
import { type EegEvent, endOf, type Span } from '../../core/eeg/events.ts';
import { clamp } from '../../core/stats/descriptive.ts';
import { formatNumber } from '../../shared/format.ts';
import type { EventStatus } from '../../shared/study.ts';
import { momentText } from '../../shared/time.ts';
import { EegExcerpt } from '../eeg/eeg-excerpt.tsx';
import { useLabelColour } from '../eeg/labels.ts';
import { useView } from '../eeg/use-view.ts';
import { useCurrent } from '../state/current.ts';
import { useKeys } from '../state/keys.ts';
import { showMoment } from '../state/place.ts';
import { usePalette } from '../state/theme.ts';
import { useTimeLine } from '../state/time.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { Card } from '../ui/layout.tsx';
import styles from './event-viewer.module.css';

/** The room for the traces' labels; fixed, so that a plot below can line up with them. */
export const GUTTER_PX = 76;
const LEAD_SECONDS = 1;

export interface EventSelection<Event> {
  events: readonly Event[];
  selected: number;
  onSelect(index: number): void;
}

interface EventViewerProps extends EventSelection<EegEvent> {
  /** Such as "Detection". */
  noun: string;
  pageSeconds: number;
  /** The least that is shown before the onset. */
  leadSeconds?: number;
  span: number;
  /** How the reader has judged each event, where they can. */
  statuses?: readonly EventStatus[];
  actions?: ReactNode;
  under?(page: Span): ReactNode;
}

/** The selected event in the reader's own montage, with steps to its neighbours. */
export function EventViewer(props: EventViewerProps): ReactElement {
  const { events, selected, onSelect, noun, pageSeconds, statuses } = props;
  const { id } = useCurrent().recording;
  const header = useTimeLine();
  const [view] = useView();
  const [colourOf, palette] = [useLabelColour(), usePalette()];
  const event = events[selected];
  const step = (by: number): void => onSelect(clamp(selected + by, 0, events.length - 1));
  useKeys('Events', [
    { keys: ['N', 'ArrowRight'], label: 'Next event', run: () => step(1) },
    { keys: ['P', 'ArrowLeft'], label: 'Previous event', run: () => step(-1) },
  ]);

  const duration = Math.min(pageSeconds, header.durationSeconds);
  const centred = event.onset - Math.max(props.leadSeconds ?? LEAD_SECONDS, (duration - event.duration) / 2);
  const onset = clamp(centred, 0, header.durationSeconds - duration);
  const overlays = useMemo(
    () =>
      events.flatMap((one, index) =>
        endOf(one) < onset || one.onset > onset + duration
          ? []
          : {
              ...one,
              channels: null,
              status: statuses?.[index] ?? 'proposed',
              colour: colourOf(one.label, palette),
              selected: index === selected,
            },
      ),
    [events, statuses, selected, onset, duration, colourOf, palette],
  );
  const actions = (
    <>
      {props.actions}
      <Button variant="quiet" onClick={() => showMoment(event.onset)}>
        Show in Review
      </Button>
      <IconButton
        icon={ChevronLeft}
        label="Previous (P)"
        disabled={selected === 0}
        onClick={() => step(-1)}
      />
      <IconButton
        icon={ChevronRight}
        label="Next (N)"
        disabled={selected === events.length - 1}
        onClick={() => step(1)}
      />
    </>
  );
  const title = `${noun} ${formatNumber(selected + 1)} of ${formatNumber(events.length)}, at ${momentText(header, event.onset)}`;
  return (
    <Card title={title} span={props.span} actions={actions}>
      <div className={styles.eeg}>
        <EegExcerpt
          recordingId={id}
          span={{ onset, duration }}
          view={view}
          overlays={overlays}
          startTime={header.startTime}
          gutter={GUTTER_PX}
          onPick={(seconds) => showMoment(seconds)}
        />
      </div>
      {props.under?.({ onset, duration })}
    </Card>
  );
}

/** Scrolls the viewer into sight, after an event was picked elsewhere on the page. */
export function revealViewer(): void {
  document
    .querySelector(`.${styles.eeg}`)
    ?.closest('.card')
    ?.scrollIntoView({ block: 'nearest', behavior: 'smooth' });
}
