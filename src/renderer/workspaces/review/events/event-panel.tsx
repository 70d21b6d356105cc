import { Check, LayoutGrid, Pencil, Trash2, X } from 'lucide-react';
import { type ReactElement, useMemo, useState } from 'react';
import { classNameOf } from '../../../../core/spikes/labels.ts';
import { capitalised, formatDuration, formatNumber } from '../../../../shared/format.ts';
import { searchNameOf } from '../../../../shared/spikes/wording.ts';
import type { StudyEvent } from '../../../../shared/study.ts';
import { useEvents } from '../../../state/events.ts';
import { useKeys } from '../../../state/keys.ts';
import { Button, IconButton } from '../../../ui/button.tsx';
import { Select, TextField } from '../../../ui/fields.tsx';
import { useReview, useReviewStore } from '../../../state/review.ts';
import { BulkMenu } from './bulk-menu.tsx';
import { isDetection } from '../../../events/edits.ts';
import { showEventDialog } from './event-dialog.tsx';
import { type EventFilter, labelCounts } from '../../../state/event-filter.ts';
import { useMomentText } from '../../../state/time.ts';
import { EventList } from './event-list.tsx';
import styles from '../../../events/events.module.css';
import { showGallery } from '../../../events/gallery.tsx';
import { type EventCommands, useEventCommands } from './use-event-commands.ts';
import { useListedEvents, useSelectedEvent } from '../../../events/use-listed-events.ts';

const STATUS_CHOICES: { value: EventFilter['status']; label: string }[] = [
  { value: null, label: 'Any status' },
  { value: 'proposed', label: 'Proposed' },
  { value: 'confirmed', label: 'Marked or accepted' },
  { value: 'marked', label: 'Marked' },
  { value: 'accepted', label: 'Accepted' },
  { value: 'rejected', label: 'Rejected' },
];
/** A file can give every annotation its own text; the search field finds those. */
const MOST_LABEL_CHOICES = 200;

export function EventPanel(): ReactElement {
  const { events } = useEvents();
  const listed = useListedEvents();
  const isFiltered = useReview(
    ({ filter }) => filter.label !== null || filter.status !== null || filter.text !== '',
  );
  const selected = useSelectedEvent();
  const commands = useEventCommands(listed);
  const [pickedIds, setPickedIds] = useState<ReadonlySet<number>>(new Set());
  const picked = useMemo(
    () => (pickedIds.size > 0 ? listed.filter(({ id }) => pickedIds.has(id)) : []),
    [listed, pickedIds],
  );
  const detections = useMemo(() => listed.filter(isDetection), [listed]);
  const openGallery = (): void => showGallery(detections);
  useKeys('Events', [
    {
      keys: ['V'],
      label: 'Gallery of the listed proposals',
      run: () => detections.length > 0 && openGallery(),
    },
  ]);

  return (
    <section className={styles.panel} aria-label="Events">
      <div className={styles.head}>
        <h2>Events</h2>
        <span className="grow hint numeric" role="status">
          {formatNumber(listed.length)}
          {isFiltered && listed.length < events.length && ` of ${formatNumber(events.length)}`}
        </span>
        <Button
          variant="quiet"
          icon={LayoutGrid}
          title="Accept or reject the listed proposals side by side (V)"
          disabled={detections.length === 0}
          onClick={openGallery}
        >
          Gallery
        </Button>
        <BulkMenu events={picked.length > 1 ? picked : listed} arePicked={picked.length > 1} />
      </div>
      <Filters />
      {listed.length > 0 ? (
        <EventList events={listed} pickedIds={pickedIds} onPick={setPickedIds} onShow={commands.show} />
      ) : (
        <p className={`hint ${styles.empty}`}>
          {isFiltered
            ? 'No event passes this filter.'
            : 'Click a wave and press 1 to mark a spike. Drag across the EEG first to mark a span.'}
        </p>
      )}
      {selected && <Details event={selected} commands={commands} />}
    </section>
  );
}

function Filters(): ReactElement {
  const { events } = useEvents();
  const review = useReviewStore();
  const filter = useReview((state) => state.filter);
  const change = (part: Partial<EventFilter>): void => review.setState({ filter: { ...filter, ...part } });
  const labels = useMemo(() => {
    const counts = new Map(labelCounts(events).slice(0, MOST_LABEL_CHOICES));
    if (filter.label !== null && !counts.has(filter.label)) counts.set(filter.label, 0);
    return [...counts].map(([value, count]) => ({
      value,
      label: `${classNameOf(value)} (${formatNumber(count)})`,
    }));
  }, [events, filter.label]);
  return (
    <div className={styles.filters}>
      <Select
        label="Label"
        layout="bare"
        value={filter.label}
        choices={[{ value: null, label: 'Any label' }, ...labels]}
        onChange={(label) => change({ label })}
      />
      <Select
        label="Status"
        layout="bare"
        value={filter.status}
        choices={STATUS_CHOICES}
        onChange={(status) => change({ status })}
      />
      <TextField
        label="Search events"
        layout="bare"
        placeholder="Search"
        value={filter.text}
        onChange={(text) => change({ text })}
        onKeyDown={({ key, currentTarget }) => (key === 'Enter' || key === 'Escape') && currentTarget.blur()}
      />
    </div>
  );
}

function provenanceOf({ status, origin, author, proposalSet }: StudyEvent): string {
  if (status === 'proposed') return `Proposed by ${searchNameOf(proposalSet) ?? 'an analysis'}`;
  if (status === 'marked' && origin === 'file') return 'From a file';
  return `${capitalised(status)}${author && ` by ${author}`}`;
}

function Details({ event, commands }: { event: StudyEvent; commands: EventCommands }): ReactElement {
  const momentText = useMomentText();
  const { label, onset, duration, channels, comment, status } = event;
  const facts = [
    momentText(onset, 2),
    duration > 0 && formatDuration(duration),
    provenanceOf(event),
    channels?.join(' '),
  ]
    .filter(Boolean)
    .join(' · ');
  return (
    <div className={styles.details} role="group" aria-label="Selected event">
      <div className={styles.head}>
        <strong className="grow truncate" title={label}>
          {classNameOf(label)}
        </strong>
        <IconButton icon={Pencil} label="Edit the event" onClick={() => showEventDialog(event)} />
        <IconButton icon={Trash2} label="Delete the event" onClick={() => commands.remove(event)} />
      </div>
      <p className="hint truncate numeric" title={facts}>
        {facts}
      </p>
      {comment && (
        <p className="truncate" title={comment}>
          {comment}
        </p>
      )}
      {isDetection(event) && (
        <div className={styles.decision}>
          <Button
            icon={Check}
            title="Accept (A)"
            aria-pressed={status === 'accepted'}
            onClick={() => commands.decide(event, 'accepted')}
          >
            Accept
          </Button>
          <Button
            icon={X}
            title="Reject (R)"
            aria-pressed={status === 'rejected'}
            onClick={() => commands.decide(event, 'rejected')}
          >
            Reject
          </Button>
        </div>
      )}
    </div>
  );
}
