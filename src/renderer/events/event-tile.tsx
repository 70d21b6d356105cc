import { Check, X } from 'lucide-react';
import { type ReactElement, useMemo } from 'react';
import { isPattern } from '../../core/eeg/reading.ts';
import { formatDuration } from '../../shared/format.ts';
import type { StudyEvent } from '../../shared/study.ts';
import { EegExcerpt } from '../eeg/eeg-excerpt.tsx';
import { useLabelColour } from '../eeg/labels.ts';
import { usePixelsPerMm, useView } from '../eeg/use-view.ts';
import { useCurrent } from '../state/current.ts';
import { useMomentText } from '../state/time.ts';
import { IconButton } from '../ui/button.tsx';
import type { Decision } from './edits.ts';
import eventStyles from './events.module.css';
import styles from './gallery.module.css';
import { StatusSymbol } from './status-symbol.tsx';
import { shownSpan } from './use-tile-view.tsx';

/** One event in the reader's montage, with buttons to decide on it. */
export function EventTile({
  event,
  uvPerMm,
  isCurrent = false,
  onPick,
  onDecide,
}: {
  event: StudyEvent;
  uvPerMm: number;
  isCurrent?: boolean;
  onPick(): void;
  onDecide(decision: Decision): void;
}): ReactElement {
  const momentText = useMomentText();
  const { recording } = useCurrent();
  const [view] = useView();
  const [pixelsPerMm] = usePixelsPerMm();
  const colour = useLabelColour()(event.label);
  const overlays = useMemo(() => [{ ...event, colour }], [event, colour]);
  const { onset, duration, status, label, score } = event;
  const span = shownSpan(event);
  return (
    <div
      className={styles.tile}
      role="group"
      aria-label={`${label} at ${momentText(onset, 1)}, ${status}`}
      aria-current={isCurrent}
      data-status={status}
    >
      <div className={eventStyles.head}>
        <StatusSymbol status={status} colour={colour} />
        <strong className="numeric">{momentText(onset, 1)}</strong>
        <span className="grow hint truncate">
          {isPattern(event) && `${label}, ${formatDuration(Math.round(duration))}, `}
          {status}
          {score !== undefined && <span className={styles.score}>, score {score.toFixed(2)}</span>}
        </span>
        <IconButton
          icon={Check}
          label="Accept"
          aria-pressed={status === 'accepted'}
          onClick={() => onDecide('accepted')}
        />
        <IconButton
          icon={X}
          label="Reject"
          aria-pressed={status === 'rejected'}
          onClick={() => onDecide('rejected')}
        />
      </div>
      <EegExcerpt
        recordingId={recording.id}
        {...{ span, view, overlays, onPick }}
        zeroSeconds={onset}
        pixelsPerUv={pixelsPerMm / uvPerMm}
        gains={view.gains}
      />
    </div>
  );
}
