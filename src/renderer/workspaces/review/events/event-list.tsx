import { useVirtualizer } from '@tanstack/react-virtual';
import { ArrowDown, ArrowUp, MessageSquare } from 'lucide-react';
import {
  type CSSProperties,
  type MouseEvent,
  type ReactElement,
  useEffect,
  useId,
  useMemo,
  useRef,
} from 'react';
import { classNameOf } from '../../../../core/spikes/labels.ts';
import { formatDuration } from '../../../../shared/format.ts';
import type { StudyEvent } from '../../../../shared/study.ts';
import { useLabelColour } from '../../../eeg/labels.ts';
import type { EventOrder } from '../../../state/event-filter.ts';
import { useReview, useReviewStore } from '../../../state/review.ts';
import { useMomentText, useTimeLine } from '../../../state/time.ts';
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

const COLUMNS: { by: EventOrder['by']; title: string }[] = [
  { by: 'time', title: 'Time' },
  { by: 'label', title: 'Label' },
  { by: 'electrode', title: 'Electrode' },
  { by: 'score', title: 'Score' },
];

export function EventList(props: EventListProps): ReactElement {
  const momentText = useMomentText();
  const { by, isDescending } = useReview((review) => review.filter.order);
  const { length } = momentText(useTimeLine().durationSeconds, 1);
  return (
    <div className={styles.columns} style={{ '--time-length': length } as CSSProperties}>
      <Headings />
      <Rows key={`${by} ${isDescending}`} {...props} />
    </div>
  );
}

/** A click sorts by the column, with the highest score first, and another click reverses the order. */
function Headings(): ReactElement {
  const review = useReviewStore();
  const filter = useReview((state) => state.filter);
  const Arrow = filter.order.isDescending ? ArrowDown : ArrowUp;
  return (
    <div className={styles.headings} role="group" aria-label="Order of the list">
      {COLUMNS.map(({ by, title }) => {
        const isChosen = by === filter.order.by;
        const order = { by, isDescending: isChosen ? !filter.order.isDescending : by === 'score' };
        return (
          <button
            key={by}
            type="button"
            aria-label={`Sort by ${by}`}
            aria-pressed={isChosen}
            onMouseDown={(mouse) => mouse.preventDefault()}
            onClick={() => review.setState({ filter: { ...filter, order } })}
          >
            {title}
            {isChosen && <Arrow size={10} aria-hidden />}
          </button>
        );
      })}
    </div>
  );
}

/** Only the rows in sight exist, and scrolling refills them, so its length costs nothing. */
function Rows({ events, pickedIds, onPick, onShow }: EventListProps): ReactElement {
  const listId = useId();
  const momentText = useMomentText();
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
        {items.map(({ index, start }, slot) => {
          const event = events[index];
          const { id, status, label, onset, duration, score, comment, channels = [] } = event;
          return (
            <div
              key={slot}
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
              <span className="hint numeric">{momentText(onset, 1)}</span>
              <span className="grow truncate" title={label}>
                {comment && <MessageSquare size={12} aria-hidden />} <ShortLabel label={label} />
                {duration >= SHORTEST_SPAN_SECONDS && (
                  <span className="hint"> {formatDuration(duration)}</span>
                )}
              </span>
              <span className="visually-hidden">{status}</span>
              <span className="truncate" title={channels.join(' ')}>
                {channels[0]}
                {channels.length > 1 && <span className="hint">+{channels.length - 1}</span>}
              </span>
              <span className="hint numeric">
                {score?.toFixed(Math.abs(score) < 10 ? 2 : Math.abs(score) < 100 ? 1 : 0)}
              </span>
            </div>
          );
        })}
      </div>
    </div>
  );
}

/** The start that all classes share would leave no room for what tells them apart. */
function ShortLabel({ label }: { label: string }): ReactElement {
  const name = classNameOf(label);
  return (
    <>
      {name !== label && (
        <span className="visually-hidden">{label.slice(0, label.length - name.length)}</span>
      )}
      {name}
    </>
  );
}
