import { type ReactElement, useCallback, useEffect, useMemo, useState } from 'react';
import type { Span } from '../../../../core/eeg/events.ts';
import type { Page } from '../../../../core/review/page.ts';
import { AXIS_HEIGHT, FLAG_LANE_HEIGHT, gutterWidth } from '../../../../shared/figures/page/geometry.ts';
import { tracesFigure } from '../../../../shared/figures/traces.ts';
import { arranged, type ViewSettings } from '../../../../shared/review/view-settings.ts';
import { EegCanvas } from '../../../eeg/eeg-canvas.tsx';
import { usePixelsPerMm, useView } from '../../../eeg/use-view.ts';
import { FigureActions } from '../../../figures/figure-view.tsx';
import { useShownArtefacts } from '../../../state/artefacts.ts';
import { usePalette } from '../../../state/theme.ts';
import { useMomentText, useTimeLine } from '../../../state/time.ts';
import { Banner } from '../../../ui/layout.tsx';
import { useSize } from '../../../ui/use-size.ts';
import { useReview, useReviewStore } from '../../../state/review.ts';
import { releasePanels } from '../first-page.ts';
import { OffScaleNotice } from './off-scale-notice.tsx';
import { PageSurface } from './page-surface.tsx';
import styles from './page.module.css';
import { pageSeconds } from '../paging.ts';
import { RowScrollbar, SCROLLBAR_WIDTH, useRows, useWheel } from './scrolling.tsx';
import { Transport } from './transport.tsx';
import { useCursorKeys } from './use-cursor-keys.ts';
import { useOverlays } from './use-overlays.ts';
import { usePage } from './use-page.ts';
import { usePosition } from './use-position.ts';
import { useReadPages } from './use-read-pages.ts';
import { useTraces } from '../../../eeg/use-traces.ts';

const PICTURE_WIDTH = 680;

/** Gives a page with only the traces in sight, as the same object each time that it is asked. */
function partsShown(view: ViewSettings, first: number, count: number): (whole: Page) => Page {
  const parts = new WeakMap<Page, Page>();
  return (whole) => {
    if (!parts.has(whole))
      parts.set(whole, { ...whole, traces: arranged(whole.traces, view).slice(first, first + count) });
    return parts.get(whole)!;
  };
}

/** The page of EEG and the bar that moves it. */
export function PageView(): ReactElement {
  const { startTime } = useTimeLine();
  const momentText = useMomentText();
  const [view] = useView();
  const [pixelsPerMm] = usePixelsPerMm();
  const [box, { width, height }] = useSize();
  const montageTraces = useTraces();
  const traces = useMemo(() => arranged(montageTraces, view), [montageTraces, view]);
  const rows = useRows(traces, view.mostTraces, height - FLAG_LANE_HEIGHT - AXIS_HEIGHT);

  const gutter = gutterWidth(traces);
  const canvasWidth = width - (rows.most > 0 ? SCROLLBAR_WIDTH : 0);
  const duration = width > gutter ? pageSeconds(view.speed, canvasWidth - gutter, pixelsPerMm) : 0;
  const { error, ...whole } = usePage({ onset: usePosition(duration), duration }, view);
  const shownPart = useMemo(() => partsShown(view, rows.first, rows.count), [view, rows.first, rows.count]);
  const [page, next] = [whole.page, whole.next].map((any) => any && shownPart(any));

  const review = useReviewStore();
  const palette = usePalette();
  const overlaysOf = useOverlays();
  const artefacts = useShownArtefacts();
  const selectedId = useReview((state) => state.selectedId);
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
  const onPainted = useCallback(
    (painted: Page) => {
      review.setState({ painted });
      releasePanels();
    },
    [review],
  );
  useEffect(() => {
    if (error) releasePanels();
  }, [error]);
  const onWheel = useWheel(rows);
  useCursorKeys();
  useReadPages();

  const scale = { pixelsPerUv: pixelsPerMm / view.uvPerMm, gains: view.gains };
  // The picture is narrower than the screen; its amplitudes shrink alike, so that waves keep their shape.
  const shrink = (PICTURE_WIDTH - gutter) / (canvasWidth - gutter);
  return (
    <>
      <div ref={box} className={styles.pageArea} onWheel={onWheel}>
        {error && <Banner tone="danger">{error.message}</Banner>}
        {page && (
          <EegCanvas {...{ page, next, overlays, artefacts, startTime, gutter, onPainted }} {...scale}>
            {(layout) => (
              <>
                <PageSurface layout={layout} overlays={overlays} onDrag={setDragged} />
                {layout.isOffScale && <OffScaleNotice layout={layout} />}
              </>
            )}
          </EegCanvas>
        )}
        {page && rows.most > 0 && <RowScrollbar rows={rows} />}
      </div>
      <Transport>
        {page && (
          <FigureActions
            title={`EEG at ${momentText(page.onset)}`}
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
