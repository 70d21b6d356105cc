import { ChevronLeft, ChevronRight } from 'lucide-react';
import { lazy, type ReactElement, Suspense, useMemo, useState } from 'react';
import { isPattern } from '../../core/eeg/reading.ts';
import { clamp } from '../../core/stats/descriptive.ts';
import { formatNumber } from '../../shared/format.ts';
import type { StudyEvent } from '../../shared/study.ts';
import { useEvents } from '../state/events.ts';
import { useKeys } from '../state/keys.ts';
import { showMoment } from '../state/place.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { Dialog, showDialog } from '../ui/dialog.tsx';
import { useSize } from '../ui/use-size.ts';
import { decided, type Decision, isDetection } from './edits.ts';
import { EventTile } from './event-tile.tsx';
import styles from './gallery.module.css';
import { CONTEXT_SECONDS, useTileView } from './use-tile-view.tsx';

/** A head plot brings a matrix library, which a launch does without. */
const EventField = lazy(async () => ({ default: (await import('./event-field.tsx')).EventField }));

/** At the least tile width, an instant's two seconds run at about 30 mm/s. */
const TILE_WIDTH = { instant: 270, span: 540, pattern: 1100 };

/** Proposals side by side, to accept or reject from the keyboard. `onVisit` hears when it is left for the EEG. */
export function showGallery(proposals: readonly StudyEvent[], onVisit?: () => void): void {
  void showDialog<boolean>((close) => <Gallery opening={proposals} close={close} />).then(
    (isForEeg) => isForEeg && onVisit?.(),
  );
}

function tileWidthFor(events: readonly StudyEvent[]): number {
  if (events.some(isPattern)) return TILE_WIDTH.pattern;
  return events.some(({ duration }) => duration > CONTEXT_SECONDS / 2) ? TILE_WIDTH.span : TILE_WIDTH.instant;
}

/** The set stays as it was on opening, so that a decided tile keeps its place and can be changed again. */
function Gallery({
  opening,
  close,
}: {
  opening: readonly StudyEvent[];
  close(isForEeg?: boolean): void;
}): ReactElement {
  const { events, edit, undo, history } = useEvents();
  const [box, { width, height }] = useSize();
  const { uvPerMm, viewText } = useTileView(opening[0], height);
  const tiles = useMemo(() => {
    const now = new Map(events.map((event) => [event.id, event]));
    return opening.flatMap(({ id }) => now.get(id) ?? []);
  }, [events, opening]);
  const [wanted, setPlace] = useState(() => opening.findIndex(({ status }) => status === 'proposed'));
  const place = clamp(wanted, 0, tiles.length - 1);

  const across = Math.max(1, Math.floor(width / tileWidthFor(opening)));
  const first = place - (place % across);

  const decide = (at: number, decision: Decision): void => {
    // A class's gallery shows marks too. They can be rejected, but were never proposals.
    if (tiles[at] && (isDetection(tiles[at]) || decision === 'rejected'))
      void edit(decided([tiles[at]], decision));
    setPlace(at + 1);
  };
  const rest = tiles.filter(({ status }) => status === 'proposed');
  const rejectRest = (): void => void (rest.length > 0 && edit(decided(rest, 'rejected')));
  const visit = ({ onset, id }: StudyEvent): void => {
    showMoment(onset, id);
    close(true);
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
  useKeys('Gallery', [
    {
      keys: Object.keys(decisions),
      label: 'Accept, reject or reopen',
      isOnce: true,
      run: (key) => decide(place, decisions[key]),
    },
    { keys: Object.keys(moves), label: 'Move', run: (key) => setPlace(place + moves[key]) },
    { keys: ['Shift+R'], label: 'Reject the rest', run: rejectRest },
    { keys: ['G'], label: 'Go there in the EEG', run: () => tiles[place] && visit(tiles[place]) },
    { keys: ['Ctrl+Z'], label: 'Undo', run: () => history.undo && void takeBack() },
  ]);

  const tally = ['proposed', 'accepted', 'rejected'].map(
    (status) => `${formatNumber(tiles.filter((tile) => tile.status === status).length)} ${status}`,
  );
  const actions = (
    <>
      <span className="grow hint">
        <kbd>A</kbd> accept <kbd>R</kbd> reject <kbd>U</kbd> reopen <kbd>←</kbd> <kbd>→</kbd> move{' '}
        <kbd>G</kbd> go there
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
      <Button
        title="Rejects all that are still proposed (Shift+R)"
        disabled={rest.length === 0}
        onClick={rejectRest}
      >
        Reject the rest
      </Button>
      <Button variant="primary" onClick={() => close()}>
        Done
      </Button>
    </>
  );
  return (
    <Dialog
      title={`Proposal ${formatNumber(place + 1)} of ${formatNumber(tiles.length)}`}
      size="full"
      onClose={() => close()}
      actions={actions}
    >
      <div className={styles.withSide}>
        <div
          ref={box}
          className={styles.gallery}
          style={{ gridTemplateColumns: `repeat(${across}, minmax(0, 1fr))` }}
        >
          {width > 0 &&
            tiles
              .slice(first, first + across)
              .map((event, slot) => (
                <EventTile
                  key={event.id}
                  event={event}
                  uvPerMm={uvPerMm}
                  isCurrent={first + slot === place}
                  onPick={() => setPlace(first + slot)}
                  onDecide={(decision) => decide(first + slot, decision)}
                />
              ))}
        </div>
        <aside className={styles.side}>
          <Suspense>{tiles[place] && <EventField event={tiles[place]} />}</Suspense>
          {viewText}
        </aside>
      </div>
    </Dialog>
  );
}
