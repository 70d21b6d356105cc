import {
  type CSSProperties,
  type ReactElement,
  useCallback,
  useMemo,
  useRef,
  useState,
  type WheelEvent,
} from 'react';
import type { Span } from '../../../../core/eeg/events.ts';
import type { Trace } from '../../../../core/eeg/montages.ts';
import type { Page } from '../../../../core/review/page.ts';
import { clamp } from '../../../../core/stats/descriptive.ts';
import {
  AXIS_HEIGHT,
  FLAG_LANE_HEIGHT,
  gutterWidth,
  rowPlaces,
} from '../../../../shared/figures/page/geometry.ts';
import { tracesFigure } from '../../../../shared/figures/traces.ts';
import { elapsedText } from '../../../../shared/time.ts';
import { arranged } from '../../../../shared/view-settings.ts';
import { EegCanvas } from '../../../eeg/eeg-canvas.tsx';
import { usePixelsPerMm, useView } from '../../../eeg/use-view.ts';
import { FigureActions } from '../../../figures/figure-view.tsx';
import { useCurrent } from '../../../state/current.ts';
import { useKeys } from '../../../state/keys.ts';
import { usePalette } from '../../../state/theme.ts';
import { Banner } from '../../../ui/layout.tsx';
import { useSize } from '../../../ui/use-size.ts';
import { useDesk, useDeskStore } from '../desk.ts';
import { PageSurface } from './page-surface.tsx';
import styles from './page.module.css';
import { pageSeconds } from './paging.ts';
import { Transport } from './transport.tsx';
import { useCursorKeys } from './use-cursor-keys.ts';
import { useNavigation } from './use-navigation.ts';
import { useOverlays } from './use-overlays.ts';
import { usePage } from './use-page.ts';
import { usePosition } from './use-position.ts';
import { useTraces } from './use-traces.ts';

/** All traces show while each has the least height; past that they scroll, with more room each. */
const ROW_HEIGHT = { least: 15, scrolling: 24 };
const SCROLLBAR_WIDTH = 14;
const WHEEL_STEP_PIXELS = 50;
const PICTURE_WIDTH = 680;

/** The page of EEG and the bar that moves it. */
export function PageView(): ReactElement {
  const { startTime } = useCurrent().recording.header;
  const [view] = useView();
  const [pixelsPerMm] = usePixelsPerMm();
  const [box, { width, height }] = useSize();
  const montageTraces = useTraces();
  const traces = useMemo(() => arranged(montageTraces, view), [montageTraces, view]);
  const rows = useRows(traces, view.mostTraces, height - FLAG_LANE_HEIGHT - AXIS_HEIGHT);

  const gutter = gutterWidth(traces);
  const canvasWidth = width - (rows.most > 0 ? SCROLLBAR_WIDTH : 0);
  const duration = width > gutter ? pageSeconds(view.speed, canvasWidth - gutter, pixelsPerMm) : 0;
  const { page: whole, error } = usePage({ onset: usePosition(duration), duration }, view);
  const page = useMemo(
    () =>
      whole && { ...whole, traces: arranged(whole.traces, view).slice(rows.first, rows.first + rows.count) },
    [whole, view, rows.first, rows.count],
  );

  const desk = useDeskStore();
  const palette = usePalette();
  const overlaysOf = useOverlays();
  const selectedId = useDesk((state) => state.selectedId);
  const [dragged, setDragged] = useState<Span & { id: number }>();
  const overlays = useMemo(
    () =>
      (page ? overlaysOf(page, palette) : []).map((overlay) => ({
        ...overlay,
        ...(overlay.id === dragged?.id && dragged),
        selected: overlay.id === selectedId,
      })),
    [page, overlaysOf, palette, selectedId, dragged],
  );
  const onPainted = useCallback((painted: Page) => desk.setState({ painted }), [desk]);
  const onWheel = useWheel(rows);
  useCursorKeys();

  const scale = { pixelsPerUv: pixelsPerMm / view.uvPerMm, gains: view.gains };
  // The picture is narrower than the screen; its amplitudes shrink alike, so that waves keep their shape.
  const shrink = (PICTURE_WIDTH - gutter) / (canvasWidth - gutter);
  return (
    <>
      <div ref={box} className={styles.pageArea} onWheel={onWheel}>
        {error && <Banner tone="danger">{error.message}</Banner>}
        {page && (
          <EegCanvas {...{ page, overlays, startTime, gutter, onPainted }} {...scale}>
            {(layout) => <PageSurface layout={layout} overlays={overlays} onDrag={setDragged} />}
          </EegCanvas>
        )}
        {page && rows.most > 0 && <RowScrollbar rows={rows} />}
      </div>
      <Transport>
        {page && (
          <FigureActions
            title={`EEG at ${elapsedText(page.onset)}`}
            draw={(colours) =>
              tracesFigure(page, colours, {
                ...scale,
                width: PICTURE_WIDTH,
                pixelsPerUv: scale.pixelsPerUv * shrink,
                overlays: overlaysOf(page, colours),
                startTime,
              })
            }
          />
        )}
      </Transport>
    </>
  );
}

interface Rows {
  first: number;
  count: number;
  /** The largest `first`; zero when every trace is shown. */
  most: number;
  scrollTo(first: number): void;
}

function useRows(traces: readonly Trace[], mostTraces: number | null, height: number): Rows {
  const [wanted, scrollTo] = useState(0);
  const allFit = rowPlaces(traces).total * ROW_HEIGHT.least <= height;
  const count = Math.max(
    1,
    mostTraces ?? (allFit ? traces.length : Math.floor(height / ROW_HEIGHT.scrolling) - 2),
  );
  const most = Math.max(0, traces.length - count);
  const first = clamp(wanted, 0, most);
  useKeys('Paging', [
    {
      keys: ['Shift+ArrowUp', 'Shift+ArrowDown'],
      label: 'Scroll through the traces',
      run: (key) => scrollTo(first + (key.endsWith('Up') ? -1 : 1) * Math.ceil(count / 2)),
    },
  ]);
  return { first, count, most, scrollTo };
}

/** The wheel scrolls the traces when there are more than fit; otherwise, and sideways, it moves through time. */
function useWheel(rows: Rows): (event: WheelEvent) => void {
  const navigation = useNavigation();
  const unspent = useRef(0);
  return ({ deltaX, deltaY, shiftKey, ctrlKey }) => {
    if (ctrlKey) return;
    const isSideways = Math.abs(deltaX) > Math.abs(deltaY);
    unspent.current += (isSideways ? deltaX : deltaY) / WHEEL_STEP_PIXELS;
    const steps = Math.trunc(unspent.current);
    unspent.current -= steps;
    if (rows.most > 0 && !isSideways && !shiftKey) rows.scrollTo(rows.first + steps);
    else navigation.shift(steps);
  };
}

function RowScrollbar({ rows: { first, count, most, scrollTo } }: { rows: Rows }): ReactElement {
  return (
    <input
      type="range"
      className={styles.scrollbar}
      style={{ width: SCROLLBAR_WIDTH, '--shown': `${(100 * count) / (count + most)}cqh` } as CSSProperties}
      aria-label="Traces shown"
      aria-valuetext={`${first + 1} to ${first + count} of ${count + most}`}
      max={most}
      value={first}
      onChange={(event) => scrollTo(event.target.valueAsNumber)}
      onPointerUp={(event) => event.currentTarget.blur()}
    />
  );
}
