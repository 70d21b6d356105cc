import { useVirtualizer } from '@tanstack/react-virtual';
import { MessageSquare } from 'lucide-react';
import { type MouseEvent, type ReactElement, useEffect, useId, useMemo, useRef } from 'react';
import { formatDuration } from '../../../../shared/format.ts';
import type { StudyEvent } from '../../../../shared/study.ts';
import { elapsedText } from '../../../../shared/time.ts';
import { useLabelColour } from '../../../eeg/labels.ts';
import { useReview } from '../../../state/review.ts';
import { showEventDialog } from './event-dialog.tsx';
import styles from '../../../events/events.module.css';
import { StatusSymbol } from '../../../events/status-symbol.tsx';

interface EventListProps {
  events: readonly StudyEvent[];
  /** Picked with Ctrl or Shift, for a bulk action. */
  pickedIds: ReadonlySet<number>;
  onPick(ids: ReadonlySet<number>): void;
  onShow(event: StudyEvent): void;
}

const ROW_HEIGHT = 26;
/** Some formats give an instant the length of one sample. */
const SHORTEST_SPAN_SECONDS = 0.01;

/** Only the rows in sight exist, so its length costs nothing. */
export function EventList({ events, pickedIds, onPick, onShow }: EventListProps): ReactElement {
  const listId = useId();
  const colourOf = useLabelColour();
  const scroller = useRef<HTMLDivElement>(null);
  const selectedId = useReview((review) => review.selectedId);
  const selectedPlace = useMemo(() => events.findIndex(({ id }) => id === selectedId), [events, selectedId]);
  // oxlint-disable-next-line react/incompatible-library -- The React Compiler, which this warns about, is not used.
  const rows = useVirtualizer({
    count: events.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 3,
  });
  useEffect(() => {
    if (selectedPlace >= 0) rows.scrollToIndex(selectedPlace);
  }, [rows, selectedPlace]);

  const click = (place: number, { shiftKey, ctrlKey, metaKey }: MouseEvent): void => {
    const { id } = events[place];
    if (shiftKey && selectedPlace >= 0) {
      onPick(
        new Set(
          events
            .slice(Math.min(place, selectedPlace), Math.max(place, selectedPlace) + 1)
            .map((event) => event.id),
        ),
      );
    } else if (ctrlKey || metaKey) {
      const before = pickedIds.size === 0 && selectedId !== null ? new Set([selectedId]) : pickedIds;
      onPick(before.symmetricDifference(new Set([id])));
    } else {
      onPick(new Set());
      onShow(events[place]);
    }
  };
  const items = rows.getVirtualItems();
  return (
    <div
      ref={scroller}
      className={styles.list}
      role="listbox"
      aria-label="Event list"
      aria-multiselectable
      aria-activedescendant={
        items.some(({ index }) => index === selectedPlace) ? `${listId}-${selectedId}` : undefined
      }
      tabIndex={0}
    >
      <div style={{ height: rows.getTotalSize() }}>
        {items.map(({ index, start }) => {
          const event = events[index];
          const { id, status, label, onset, duration, score, comment } = event;
          return (
            <div
              key={id}
              id={`${listId}-${id}`}
              role="option"
              aria-selected={id === selectedId || pickedIds.has(id)}
              aria-posinset={index + 1}
              aria-setsize={events.length}
              data-status={status}
              className={styles.event}
              style={{ top: start, height: ROW_HEIGHT }}
              onMouseDown={(mouse) => mouse.preventDefault()}
              onClick={(mouse) => click(index, mouse)}
              onDoubleClick={() => showEventDialog(event)}
            >
              <StatusSymbol status={status} colour={colourOf(label)} />
              <span className="hint numeric">{elapsedText(onset, 1)}</span>
              <span className="grow truncate">{label}</span>
              <span className="visually-hidden">{status}</span>
              {comment && <MessageSquare size={12} aria-hidden />}
              <span className="hint numeric">
                {duration >= SHORTEST_SPAN_SECONDS
                  ? formatDuration(duration)
                  : score?.toFixed(Math.abs(score) < 10 ? 2 : 1)}
              </span>
            </div>
          );
        })}
      </div>
    </div>
  );
}
