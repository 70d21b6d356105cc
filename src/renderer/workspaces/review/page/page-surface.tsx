import { type MouseEvent, type PointerEvent, type ReactElement, useRef } from 'react';
import type { Span } from '../../../../core/eeg/events.ts';
import { clamp } from '../../../../core/stats/descriptive.ts';
import { type PageLayout, nearestRow, secondsAt } from '../../../../shared/figures/page/geometry.ts';
import { useCurrent } from '../../../state/current.ts';
import { useEvents } from '../../../state/events.ts';
import { type Selection, spanBetween, useReviewStore } from '../../../state/review.ts';
import { showEventDialog } from '../events/event-dialog.tsx';
import { useMarking } from '../events/use-marking.ts';
import { Cursor } from './cursor.tsx';
import { draggedBy, type Grip, gripAt } from './grips.ts';
import styles from './page.module.css';
import { TraceMenus } from './trace-menus.tsx';
import type { EventOverlay } from './use-overlays.ts';

interface PageSurfaceProps {
  layout: PageLayout;
  overlays: readonly EventOverlay[];
  /** Shows an event where it is being dragged to. */
  onDrag(event?: Span & { id: number }): void;
}

interface Point {
  x: number;
  y: number;
  seconds: number;
}

/** A hand that moves less than this was clicking. */
const LEAST_DRAG_PIXELS = 4;
const POINTERS = { whole: 'grab', start: 'ew-resize', end: 'ew-resize' };

/** What the mouse does on the page: point, set the cursor, select, mark, and move or resize events. */
export function PageSurface({ layout, overlays, onDrag }: PageSurfaceProps): ReactElement {
  const { frame, rows } = layout;
  const { durationSeconds } = useCurrent().recording.header;
  const review = useReviewStore();
  const { edit } = useEvents();
  const marking = useMarking();
  const press = useRef<{ from: Point; grip?: Grip<EventOverlay>; isDrag: boolean }>(undefined);

  const pointOf = ({ clientX, clientY, currentTarget }: MouseEvent): Point => {
    const { left, top } = currentTarget.getBoundingClientRect();
    const x = frame.left + clamp(clientX - left, 0, frame.width);
    return { x, y: clientY - top, seconds: Math.min(secondsAt(frame, x), durationSeconds) };
  };
  const selectionOf = (from: Point, to: Point): Selection => {
    const [first, last] = [from, to].map(({ y }) => rows.indexOf(nearestRow(layout, y)!));
    const covered = rows
      .slice(Math.min(first, last), Math.max(first, last) + 1)
      .map(({ trace }) => trace.label);
    return { ...spanBetween(from.seconds, to.seconds), traces: last < first ? covered.reverse() : covered };
  };
  const draggedTo = (grip: Grip<EventOverlay>, from: Point, to: Point): Span & { id: number } => ({
    id: grip.overlay.id,
    ...draggedBy(grip, to.seconds - from.seconds, durationSeconds),
  });

  const onPointerDown = (event: PointerEvent): void => {
    if (event.button !== 0) return;
    const from = pointOf(event);
    const { cursor } = review.getState();
    const grip = gripAt(frame, overlays, from.x, from.y);
    if (event.shiftKey && cursor) {
      review.setState({ cursor: { ...cursor, ...spanBetween(cursor.onset, from.seconds) } });
      return;
    }
    event.currentTarget.setPointerCapture(event.pointerId);
    press.current = { from, grip, isDrag: false };
    review.setState({
      selectedId: grip?.overlay.id ?? null,
      cursor: grip ? null : selectionOf(from, from),
      isPlaying: false,
    });
  };

  const onPointerMove = (event: PointerEvent<HTMLElement>): void => {
    const to = pointOf(event);
    review.setState({ pointer: selectionOf(to, to) });
    if (!press.current) {
      const part = gripAt(frame, overlays, to.x, to.y)?.part;
      event.currentTarget.style.cursor = part ? POINTERS[part] : '';
      return;
    }
    const { from, grip } = press.current;
    press.current.isDrag ||= Math.hypot(to.x - from.x, to.y - from.y) >= LEAST_DRAG_PIXELS;
    if (!press.current.isDrag) return;
    if (grip) onDrag(draggedTo(grip, from, to));
    else review.setState({ cursor: selectionOf(from, to) });
  };

  const onPointerUp = (event: PointerEvent): void => {
    const { from, grip, isDrag } = press.current ?? {};
    press.current = undefined;
    if (!from || !grip || !isDrag) return;
    const moved = draggedTo(grip, from, pointOf(event));
    const description = grip.part === 'whole' ? 'Move an event' : 'Resize an event';
    const update = [{ ...moved, onset: marking.placed({ ...moved, traces: [] }, grip.overlay.label) }];
    void edit({ description, update }).finally(() => onDrag(undefined));
  };

  const onDoubleClick = (event: MouseEvent): void => {
    const { x, y } = pointOf(event);
    const grip = gripAt(frame, overlays, x, y);
    if (grip) showEventDialog(grip.overlay);
    else void marking.mark();
  };

  return (
    <>
      <Cursor layout={layout} />
      <div
        className={styles.surface}
        style={{ left: frame.left, width: frame.width }}
        onPointerLeave={() => review.setState({ pointer: null })}
        onPointerCancel={() => {
          press.current = undefined;
          onDrag(undefined);
        }}
        {...{ onPointerDown, onPointerMove, onPointerUp, onDoubleClick }}
      />
      <TraceMenus layout={layout} />
    </>
  );
}
