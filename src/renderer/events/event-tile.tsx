import { Check, X } from 'lucide-react';
import { type ReactElement, useMemo } from 'react';
import type { Span } from '../../core/eeg/events.ts';
import { montageTitle, usableMontage } from '../../core/eeg/montages.ts';
import { isPattern } from '../../core/eeg/reading.ts';
import { onsetSpan } from '../../core/patterns/pattern.ts';
import { formatDuration, formatNumber } from '../../shared/format.ts';
import type { StudyEvent } from '../../shared/study.ts';
import { EegExcerpt } from '../eeg/eeg-excerpt.tsx';
import { useLabelColour } from '../eeg/labels.ts';
import { stepped, UV_PER_MM } from '../eeg/steps.ts';
import { MONTAGE_KEYS, useMontageKeys } from '../eeg/use-montage-keys.ts';
import { usePixelsPerMm, useView } from '../eeg/use-view.ts';
import { useCurrent } from '../state/current.ts';
import { useKeys } from '../state/keys.ts';
import { useMomentText } from '../state/time.ts';
import { IconButton } from '../ui/button.tsx';
import type { Decision } from './edits.ts';
import eventStyles from './events.module.css';
import styles from './gallery.module.css';
import { StatusSymbol } from './status-symbol.tsx';

export const CONTEXT_SECONDS = 1;
const LONGEST_SHOWN_SECONDS = 20;

/** A seizure or a run is judged by its onset against the seconds before it. */
function shownSpan(event: StudyEvent): Span {
  if (isPattern(event)) return onsetSpan(event);
  const duration = Math.min(LONGEST_SHOWN_SECONDS, event.duration + 2 * CONTEXT_SECONDS);
  return { onset: event.onset - CONTEXT_SECONDS, duration };
}

/** Binds the keys for the montage and sensitivity of a dialog's tiles, and gives the lines that state both. */
export function useTileKeys(): ReactElement {
  const { channels } = useCurrent().recording.header;
  const [view, changeView] = useView();
  useMontageKeys({ inDialog: true });
  const run = (key: string): void =>
    changeView({ uvPerMm: stepped(UV_PER_MM, view.uvPerMm, key === 'ArrowUp' ? -1 : 1) });
  useKeys('View', [{ keys: ['ArrowUp', 'ArrowDown'], label: 'Larger and smaller traces', run }], {
    inDialog: true,
  });
  return (
    <p className="hint">
      <kbd>F1</kbd>–<kbd>{MONTAGE_KEYS.at(-1)}</kbd> {montageTitle(usableMontage(view.montage, channels))}
      <br />
      <kbd>↑</kbd> <kbd>↓</kbd> {view.uvPerMm} µV/mm
    </p>
  );
}

/** One event in the reader's montage, with buttons to decide on it. */
export function EventTile({
  event,
  isCurrent = false,
  onPick,
  onDecide,
}: {
  event: StudyEvent;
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
          {score !== undefined && `, score ${formatNumber(score, 2)}`}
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
        pixelsPerUv={pixelsPerMm / view.uvPerMm}
        gains={view.gains}
      />
    </div>
  );
}
