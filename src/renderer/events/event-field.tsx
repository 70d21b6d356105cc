import { type ReactElement, useCallback } from 'react';
import type { Span } from '../../core/eeg/events.ts';
import { pagesApi } from '../../shared/api/pages.ts';
import type { DrawFigure } from '../../shared/figures/figure.ts';
import { headPlotFigure } from '../../shared/figures/head-plot.ts';
import { voltagePlot } from '../../shared/review/figures/maps.ts';
import { useSamples } from '../eeg/use-samples.ts';
import { useView } from '../eeg/use-view.ts';
import { FigureView } from '../figures/figure-view.tsx';
import { useCurrent } from '../state/current.ts';

/** Later in a seizure, the largest voltage is mostly muscle and movement. */
const SEARCHED_SECONDS = 5;

/** The scalp voltage at an instant, or at the strongest moment early in a longer event. */
export function EventField({ event: { onset, duration } }: { event: Span }): ReactElement {
  const recordingId = useCurrent().recording.id;
  const [{ filters }] = useView();
  const at = { onset, duration: Math.min(duration, SEARCHED_SECONDS) };
  const { data, error } = useSamples(
    pagesApi.fields,
    { recordingId, filters, at, offsetsSeconds: [0] },
    { steady: true },
  );
  const field = data?.fields.find(({ values }) => !Number.isNaN(values[0]));
  const draw = useCallback<DrawFigure>(
    (palette) => headPlotFigure(voltagePlot(field!), palette, { size: 150 }),
    [field],
  );
  return (
    <>
      <h3>{duration > 0 ? 'Field at its largest early wave' : 'Field'}</h3>
      {field ? (
        <FigureView title="Scalp voltage of the event" draw={draw} />
      ) : (
        <p className="hint">{error?.message}</p>
      )}
    </>
  );
}
