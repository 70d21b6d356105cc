import { Minus, Plus } from 'lucide-react';
import { type ReactElement, useMemo, useState } from 'react';
import type { Span } from '../../core/eeg/events.ts';
import { DEFAULT_VIEW, type Page, type PageView } from '../../core/review/page.ts';
import { pagesApi } from '../../shared/api/pages.ts';
import {
  AXIS_HEIGHT,
  FLAG_LANE_HEIGHT,
  type PageLayout,
  rowPlaces,
  secondsAt,
} from '../../shared/figures/page/geometry.ts';
import { arranged, type ViewSettings } from '../../shared/review/view-settings.ts';
import { IconButton } from '../ui/button.tsx';
import { Banner } from '../ui/layout.tsx';
import { boxStyle, EegCanvas, type EegCanvasProps } from './eeg-canvas.tsx';
import styles from './eeg.module.css';
import { useSamples } from './use-samples.ts';

interface EegExcerptProps extends Omit<EegCanvasProps, 'page' | 'children'> {
  recordingId: string;
  span: Span;
  /** The reader's whole settings may be passed, for their hidden traces and order too. */
  view?: PageView & Partial<Pick<ViewSettings, 'hidden' | 'order'>>;
  onPick?(seconds: number): void;
}

const GAIN_STEP = Math.SQRT2;
/** Labels touch under the least. A dense montage has to scroll anyway, so it gets room to be read. */
const ROW_PIXELS = { least: 10, dense: 18 };
const DENSE_TRACES = 32;

function leastHeight({ traces }: Page): number {
  const row = traces.length > DENSE_TRACES ? ROW_PIXELS.dense : ROW_PIXELS.least;
  return Math.round(rowPlaces(traces).total * row) + FLAG_LANE_HEIGHT + AXIS_HEIGHT;
}

/**
 * A stretch of a recording that fills its parent, and scrolls if its traces do not fit. Unless a scale is given it
 * fits its own, with buttons to change it.
 */
export function EegExcerpt({
  recordingId,
  span,
  view = DEFAULT_VIEW,
  onPick,
  ...canvas
}: EegExcerptProps): ReactElement {
  const { montage, filters, hidden, order } = view;
  const { data, error } = useSamples(pagesApi.read, {
    recordingId,
    view: { montage, filters },
    span: { onset: span.onset, duration: span.duration },
  });
  const page = useMemo(
    () => data && { ...data, traces: arranged(data.traces, { hidden: hidden ?? [], order: order ?? [] }) },
    [data, hidden, order],
  );
  const [chosen, setChosen] = useState<number>();
  if (error) return <Banner tone="danger">{error.message}</Banner>;
  if (!page) return <div className={styles.page} />;

  const controls = ({ frame, pixelsPerUv }: PageLayout): ReactElement => (
    <>
      {onPick && (
        <div
          className={styles.pick}
          style={boxStyle(frame)}
          onClick={({ nativeEvent }) => onPick(secondsAt(frame, frame.left + nativeEvent.offsetX))}
        />
      )}
      {canvas.pixelsPerUv === undefined && (
        <div className={styles.gain}>
          <IconButton
            icon={Minus}
            label="Smaller traces"
            onClick={() => setChosen(pixelsPerUv / GAIN_STEP)}
          />
          <IconButton icon={Plus} label="Larger traces" onClick={() => setChosen(pixelsPerUv * GAIN_STEP)} />
        </div>
      )}
    </>
  );
  return (
    <div className={styles.scroller}>
      <div style={{ height: `max(100%, ${leastHeight(page)}px)` }}>
        <EegCanvas {...canvas} page={page} pixelsPerUv={canvas.pixelsPerUv ?? chosen}>
          {controls}
        </EegCanvas>
      </div>
    </div>
  );
}
