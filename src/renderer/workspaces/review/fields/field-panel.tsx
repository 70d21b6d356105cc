import { type ReactElement, useCallback, useEffect, useState } from 'react';
import { pagesApi } from '../../../../shared/api/pages.ts';
import { type DrawFigure, svgFigure } from '../../../../shared/figures/figure.ts';
import { headPlotFigure } from '../../../../shared/figures/head-plot.ts';
import { drawHead, HEAD_EXTENT, headFor } from '../../../../shared/figures/head.ts';
import { SvgPen } from '../../../../shared/figures/pen.ts';
import { voltagePlot } from '../../../../shared/review/figures/maps.ts';
import { useSamples } from '../../../eeg/use-samples.ts';
import { useView } from '../../../eeg/use-view.ts';
import { FigureActions, FigureView } from '../../../figures/figure-view.tsx';
import { useCurrent } from '../../../state/current.ts';
import { Button } from '../../../ui/button.tsx';
import { useSize } from '../../../ui/use-size.ts';
import { pointedAt, useReview } from '../../../state/review.ts';
import { useMomentText } from '../../../state/time.ts';
import { useSelectedEvent } from '../../../events/use-listed-events.ts';
import styles from './fields.module.css';
import { showHeadPlots } from './show-plots.ts';

/** The map follows the mouse this often: live to the eye, and light on the machine. */
const FOLLOW_MS = 50;

/** The scalp voltage at the cursor, else at the selected event, else under the mouse. */
export function FieldPanel(): ReactElement {
  const momentText = useMomentText();
  const { recording } = useCurrent();
  const [{ filters }] = useView();
  const selected = useSelectedEvent();
  const source = useReview((state) => pointedAt(state, selected));
  const at = useThrottled(source, FOLLOW_MS);
  const request = at && {
    recordingId: recording.id,
    filters,
    at: { onset: at.onset, duration: at.duration },
    offsetsSeconds: [0],
  };
  const { data, error } = useSamples(pagesApi.fields, request, { steady: true });
  const field = data?.fields.find(({ values }) => !Number.isNaN(values[0]));
  const [box, { height }] = useSize();
  const draw = useCallback<DrawFigure>(
    (palette, room) => {
      const size = room ? height : undefined;
      if (field) return headPlotFigure(voltagePlot(field), palette, { size });
      const pen = new SvgPen();
      drawHead(pen, headFor([], height / 2, height / 2, height / 2.1 / HEAD_EXTENT), {
        ...palette,
        textMuted: palette.borderStrong,
      });
      return svgFigure(height, height, pen.elements);
    },
    [field, height],
  );

  const time = data && field ? momentText(data.seconds, 3) : '';
  return (
    <section className={styles.panel} aria-label="Head plot">
      <div className={styles.head}>
        <h2>Voltage</h2>
        <span className="grow hint numeric truncate">{time}</span>
        {field && (
          <FigureActions
            title={`Scalp voltage at ${time}`}
            caption="Against the common average."
            draw={draw}
          />
        )}
        <Button
          variant="quiet"
          aria-label="Maps: series, mean field and F-map"
          title="Series, mean field and F-map (H)"
          onClick={showHeadPlots}
        >
          Maps…
        </Button>
      </div>
      <div ref={box} className={styles.map}>
        {height > 0 && (
          <FigureView title={field ? `Scalp voltage at ${time}` : 'An empty head'} draw={draw} />
        )}
        {!field && (
          <p className="hint">
            {error?.message ?? (data ? 'Nothing was recorded here.' : 'Point at the EEG to map its field.')}
          </p>
        )}
      </div>
    </section>
  );
}

/** The value as it was at most `milliseconds` ago. */
function useThrottled<T>(value: T, milliseconds: number): T {
  const [held, setHeld] = useState({ value, since: 0 });
  useEffect(() => {
    if (held.value === value) return undefined;
    const timer = setTimeout(
      () => setHeld({ value, since: performance.now() }),
      held.since + milliseconds - performance.now(),
    );
    return () => clearTimeout(timer);
  }, [value, held, milliseconds]);
  return held.value;
}
