import { ChevronsDown, ChevronsUp, Ellipsis, EyeOff, Maximize, ZoomIn, ZoomOut } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import type { Span } from '../../../../core/eeg/events.ts';
import { LIBRARY } from '../../../../shared/api/session.ts';
import { ALL_TRENDS, TREND_KINDS, type TrendKind } from '../../../../shared/trends/wording.ts';
import { SHORTEST_VIEW_SECONDS } from '../../../../shared/trends/zoom.ts';
import { useCurrent } from '../../../state/current.ts';
import { useKeys } from '../../../state/keys.ts';
import { useReviewStore } from '../../../state/review.ts';
import { useSetting } from '../../../state/settings.ts';
import { IconButton } from '../../../ui/button.tsx';
import { Menu, MenuItem, MenuSeparator } from '../../../ui/menu.tsx';
import { notify } from '../../../ui/toast.tsx';
import { useFullTrends } from '../panels.ts';
import styles from './trends.module.css';
import type { TrendMoves } from './use-trend-view.ts';

const STRIP_TRENDS: TrendKind[] = ['spectrogram', 'aeeg', 'sleep', 'artefact', 'events'];
const ZOOM_STEP = 3;

/** The strip and the full panel each keep their own choice. */
export function useShownKinds(isFull: boolean): [TrendKind[], (kinds: TrendKind[]) => void] {
  return useSetting(LIBRARY, isFull ? 'trends.panel' : 'trends.strip', isFull ? ALL_TRENDS : STRIP_TRENDS);
}

interface TrendButtonsProps {
  view: Span;
  moves: TrendMoves;
  /** The kinds that this recording has. */
  present: readonly TrendKind[];
  children: ReactNode;
}

export function TrendButtons({ view, moves, present, children }: TrendButtonsProps): ReactElement {
  const { durationSeconds } = useCurrent().recording.header;
  const review = useReviewStore();
  const [isFull, toggleFull] = useFullTrends();
  const [kinds, setKinds] = useShownKinds(isFull);
  const isWhole = view.duration >= durationSeconds;
  useKeys('View', [
    {
      keys: ['Shift+Z', 'Shift+X'],
      label: 'Zoom the trends in and out',
      run: (key) => moves.zoom(key === 'Shift+Z' ? 1 / ZOOM_STEP : ZOOM_STEP),
    },
  ]);
  const forget = (): void => {
    const { read } = review.getState();
    review.setState({ read: [] });
    notify('Every page is unread again.', { label: 'Undo', run: () => review.setState({ read }) });
  };
  return (
    <div className={styles.buttons}>
      <IconButton
        icon={isFull ? ChevronsDown : ChevronsUp}
        label={isFull ? 'Back to the EEG (D, or a double click on a moment)' : 'All trends (D)'}
        onClick={toggleFull}
      />
      <Menu align="end" trigger={<IconButton icon={Ellipsis} label="Choose the trends" />}>
        {ALL_TRENDS.map((kind) => (
          <MenuItem
            key={kind}
            checked={kinds.includes(kind)}
            disabled={!present.includes(kind)}
            hint={present.includes(kind) ? undefined : 'none here'}
            onSelect={() =>
              setKinds(kinds.includes(kind) ? kinds.filter((one) => one !== kind) : [...kinds, kind])
            }
          >
            <span title={TREND_KINDS[kind].hint}>{TREND_KINDS[kind].title}</span>
          </MenuItem>
        ))}
        <MenuSeparator />
        <MenuItem icon={Maximize} disabled={isWhole} onSelect={() => moves.zoom(Infinity)}>
          Show the whole recording
        </MenuItem>
        <MenuItem icon={EyeOff} onSelect={forget}>
          Make every page unread
        </MenuItem>
      </Menu>
      <IconButton
        icon={ZoomIn}
        label="Zoom the trends in (Shift+Z)"
        disabled={view.duration <= SHORTEST_VIEW_SECONDS}
        onClick={() => moves.zoom(1 / ZOOM_STEP)}
      />
      <IconButton
        icon={ZoomOut}
        label="Zoom the trends out (Shift+X)"
        disabled={isWhole}
        onClick={() => moves.zoom(ZOOM_STEP)}
      />
      {children}
    </div>
  );
}
