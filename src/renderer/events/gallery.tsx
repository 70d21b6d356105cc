import { Check, ChevronLeft, ChevronRight, X } from 'lucide-react';
import { type ReactElement, useMemo, useState } from 'react';
import type { Span } from '../../core/eeg/events.ts';
import { isPattern } from '../../core/eeg/reading.ts';
import { onsetSpan } from '../../core/patterns/pattern.ts';
import { clamp } from '../../core/stats/descriptive.ts';
import { formatDuration, formatNumber } from '../../shared/format.ts';
import type { StudyEvent } from '../../shared/study.ts';
import { elapsedText } from '../../shared/time.ts';
import { EegExcerpt } from '../eeg/eeg-excerpt.tsx';
import { useLabelColour } from '../eeg/labels.ts';
import { usePixelsPerMm, useView } from '../eeg/use-view.ts';
import { useCurrent } from '../state/current.ts';
import { useEvents } from '../state/events.ts';
import { useKeys } from '../state/keys.ts';
import { showMoment } from '../state/place.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { Dialog, showDialog } from '../ui/dialog.tsx';
import { useSize } from '../ui/use-size.ts';
import { stepped, UV_PER_MM } from '../eeg/steps.ts';
import { type Decision, decided } from './edits.ts';
import styles from './events.module.css';
import { StatusSymbol } from './status-symbol.tsx';

/** At the least tile width, an instant's two seconds run at about 30 mm/s. */
const CONTEXT_SECONDS = 1;
const TILE_WIDTH = { instant: 290, span: 560, pattern: 1100 };
const LONGEST_SHOWN_SECONDS = 20;

/** Proposals side by side, to accept or reject from the keyboard. */
export function showGallery(proposals: readonly StudyEvent[]): void {
  void showDialog((close) => <Gallery opening={proposals} close={() => close()} />);
}

function tileWidthFor(events: readonly StudyEvent[]): number {
  if (events.some(isPattern)) return TILE_WIDTH.pattern;
  return events.some(({ duration }) => duration > CONTEXT_SECONDS / 2) ? TILE_WIDTH.span : TILE_WIDTH.instant;
}

/** A seizure or a run is judged by its onset against the seconds before it. */
function shownSpan(event: StudyEvent): Span {
  if (isPattern(event)) return onsetSpan(event);
  const duration = Math.min(LONGEST_SHOWN_SECONDS, event.duration + 2 * CONTEXT_SECONDS);
  return { onset: event.onset - CONTEXT_SECONDS, duration };
}

/** The set stays as it was on opening, so that a decided tile keeps its place and can be changed again. */
function Gallery({ opening, close }: { opening: readonly StudyEvent[]; close(): void }): ReactElement {
  const { events, edit, undo, history } = useEvents();
  const [view, changeView] = useView();
  const [box, { width }] = useSize();
  const tiles = useMemo(() => {
    const now = new Map(events.map((event) => [event.id, event]));
    return opening.flatMap(({ id }) => now.get(id) ?? []);
  }, [events, opening]);
  const [wanted, setPlace] = useState(() => opening.findIndex(({ status }) => status === 'proposed'));
  const place = clamp(wanted, 0, tiles.length - 1);

  const across = Math.max(1, Math.floor(width / tileWidthFor(opening)));
  const first = place - (place % across);

  const decide = (at: number, decision: Decision): void => {
    if (tiles[at]) void edit(decided([tiles[at]], decision));
    setPlace(at + 1);
  };
  const visit = ({ onset, id }: StudyEvent): void => {
    showMoment(onset, id);
    close();
  };
  const takeBack = async (): Promise<void> => {
    const [restored] = (await undo()).put;
    const at = tiles.findIndex(({ id }) => id === restored?.id);
    if (at >= 0) setPlace(at);
  };
  const decisions: Record<string, Decision> = { A: 'accepted', R: 'rejected', U: 'proposed' };
  const moves: Record<string, number> = {
    ArrowLeft: -1,
    P: -1,
    ArrowRight: 1,
    N: 1,
    PageUp: -across,
    PageDown: across,
  };
  useKeys(
    'Gallery',
    [
      {
        keys: Object.keys(decisions),
        label: 'Accept, reject or reopen',
        run: (key, { repeat }) => repeat || decide(place, decisions[key]),
      },
      { keys: Object.keys(moves), label: 'Move', run: (key) => setPlace(place + moves[key]) },
      {
        keys: ['ArrowUp', 'ArrowDown'],
        label: 'Larger and smaller traces',
        run: (key) => changeView({ uvPerMm: stepped(UV_PER_MM, view.uvPerMm, key === 'ArrowUp' ? -1 : 1) }),
      },
      { keys: ['G'], label: 'Go there in the EEG', run: () => tiles[place] && visit(tiles[place]) },
      { keys: ['Ctrl+Z'], label: 'Undo', run: () => history.undo && void takeBack() },
    ],
    { inDialog: true },
  );

  const tally = ['proposed', 'accepted', 'rejected'].map(
    (status) => `${formatNumber(tiles.filter((tile) => tile.status === status).length)} ${status}`,
  );
  const actions = (
    <>
      <span className="grow hint">
        <kbd>A</kbd> accept <kbd>R</kbd> reject <kbd>U</kbd> reopen <kbd>←</kbd> <kbd>→</kbd> move{' '}
        <kbd>↑</kbd> <kbd>↓</kbd> {view.uvPerMm} µV/mm <kbd>G</kbd> go there
      </span>
      <span className="numeric" role="status">
        {tally.join(' · ')}
      </span>
      <IconButton
        icon={ChevronLeft}
        label="Earlier proposals"
        disabled={first <= 0}
        onClick={() => setPlace(first - across)}
      />
      <IconButton
        icon={ChevronRight}
        label="Later proposals"
        disabled={first + across >= tiles.length}
        onClick={() => setPlace(first + across)}
      />
      <Button variant="primary" onClick={close}>
        Done
      </Button>
    </>
  );
  return (
    <Dialog
      title={`Proposal ${formatNumber(place + 1)} of ${formatNumber(tiles.length)}`}
      size="full"
      onClose={close}
      actions={actions}
    >
      <div
        ref={box}
        className={styles.gallery}
        style={{ gridTemplateColumns: `repeat(${across}, minmax(0, 1fr))` }}
      >
        {width > 0 &&
          tiles
            .slice(first, first + across)
            .map((event, slot) => (
              <Tile
                key={event.id}
                event={event}
                isCurrent={first + slot === place}
                onPick={() => setPlace(first + slot)}
                onDecide={(decision) => decide(first + slot, decision)}
              />
            ))}
      </div>
    </Dialog>
  );
}

function Tile({
  event,
  isCurrent,
  onPick,
  onDecide,
}: {
  event: StudyEvent;
  isCurrent: boolean;
  onPick(): void;
  onDecide(decision: Decision): void;
}): ReactElement {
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
      aria-label={`${label} at ${elapsedText(onset, 1)}, ${status}`}
      aria-current={isCurrent}
      data-status={status}
    >
      <div className={styles.head}>
        <StatusSymbol status={status} colour={colour} />
        <strong className="numeric">{elapsedText(onset, 1)}</strong>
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
