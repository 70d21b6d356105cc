import { type CSSProperties, memo, type ReactElement, useCallback, useDeferredValue, useMemo } from 'react';
import { endOf } from '../../../../core/eeg/events.ts';
import type { Frame } from '../../../../shared/figures/page/geometry.ts';
import type { Lane } from '../../../../shared/trends/figures/lane.ts';
import {
  drawSurround,
  heightFor,
  lanesOfKinds,
  layOutTrends,
} from '../../../../shared/trends/figures/stack.ts';
import { trendsCaption } from '../../../../shared/trends/wording.ts';
import { boxStyle } from '../../../eeg/eeg-canvas.tsx';
import { type Paint, usePainting } from '../../../eeg/use-painting.ts';
import { FigureActions } from '../../../figures/figure-view.tsx';
import { useMomentText, useTimeLine } from '../../../state/time.ts';
import { Button } from '../../../ui/button.tsx';
import { useSize } from '../../../ui/use-size.ts';
import { useFullTrends } from '../panels.ts';
import { ReadBar } from './read-bar.tsx';
import { Scrubber } from './scrubber.tsx';
import { TrendButtons, useShownKinds } from './trend-buttons.tsx';
import styles from './trends.module.css';
import { useLanes, useTrends } from './use-lanes.ts';
import { useTrendView } from './use-trend-view.ts';

/** The style sheet sets the strip's height from that of lanes with so many pixels to a unit of their weight. */
const STRIP_PIXELS_A_UNIT = 7.5;

/** The trends under the page, as a strip or a full panel. Its event lane follows the list's filter. */
export function TrendsPanel(): ReactElement {
  const timeLine = useTimeLine();
  const momentText = useMomentText();
  const [isFull] = useFullTrends();
  const [kinds] = useShownKinds(isFull);
  const { trends, state } = useTrends();
  const all = useLanes(trends, isFull);
  const lanes = useMemo(() => lanesOfKinds(all, kinds), [all, kinds]);
  const [wanted, moves] = useTrendView();
  // Deferred, so that a page that takes the view along is painted first.
  const view = useDeferredValue(wanted);
  const [box, { width, height }] = useSize();
  const layout = useMemo(() => layOutTrends(lanes, view, width, height), [lanes, view, width, height]);
  const surround = usePainting(
    width,
    height,
    useCallback<Paint>((pen, palette) => drawSurround(pen, layout, timeLine, palette), [layout, timeLine]),
  );
  const isWhole = view.duration >= timeLine.durationSeconds;
  const title = isWhole ? 'Trends' : `Trends from ${momentText(view.onset)} to ${momentText(endOf(view))}`;
  const kindsOf = (some: readonly Lane[]): Lane['kind'][] => some.map(({ kind }) => kind);
  return (
    <section
      className={styles.trends}
      style={{ '--least-height': `${heightFor(lanes, STRIP_PIXELS_A_UNIT)}px` } as CSSProperties}
      aria-label="Trends"
      data-full={isFull || undefined}
    >
      <div ref={box} className={styles.lanes}>
        <canvas ref={surround} style={{ width, height }} role="img" aria-label={title} />
        {width > 0 && (
          <>
            {layout.rows.map(({ lane, frame }) => (
              <LaneCanvas key={lane.label} lane={lane} {...frame} />
            ))}
            <ReadBar frame={layout.frame} />
            <Scrubber layout={layout} moves={moves} />
          </>
        )}
        {!trends && (
          <div className={styles.note} style={boxStyle(layout.rows[0]?.frame ?? layout.frame)}>
            <span className="hint truncate">
              {state.job ? `Drawing the trends… ${Math.round(100 * state.job.fraction)}%` : state.error}
            </span>
            {!state.job && !state.error && (
              <Button onClick={() => void state.start(undefined)}>Draw the trends</Button>
            )}
          </div>
        )}
      </div>
      <TrendButtons view={wanted} moves={moves} present={kindsOf(all)}>
        {trends && (
          <FigureActions
            title={title}
            caption={trendsCaption(kindsOf(lanes), trends)}
            draw={async (palette) => {
              const { trendsFigure } = await import('../../../../shared/trends/figures/trends-figure.ts');
              return trendsFigure(lanes, view, timeLine, palette);
            }}
          />
        )}
      </TrendButtons>
    </section>
  );
}

/** Each lane has a canvas, so that a decision on an event does not draw the spectrograms again. */
const LaneCanvas = memo(({ lane, left, top, width, height, onset, duration }: Frame & { lane: Lane }) => {
  const paint = useCallback<Paint>(
    (pen, palette) => lane.draw(pen, { left: 0, top: 0, width, height, onset, duration }, palette),
    [lane, width, height, onset, duration],
  );
  const canvas = usePainting(width, height, paint);
  return <canvas ref={canvas} style={{ left, top, width, height }} role="img" aria-label={lane.label} />;
});
