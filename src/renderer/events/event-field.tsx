import { type ReactElement, useMemo } from 'react';
import type { EegEvent } from '../../core/eeg/events.ts';
import type { GpfaResult } from '../../core/gpfa/gpfa.analysis.ts';
import { isGpfaLabel } from '../../core/gpfa/labels.ts';
import type { PatternsResult } from '../../core/patterns/patterns.analysis.ts';
import { pagesApi } from '../../shared/api/pages.ts';
import { runsApi } from '../../shared/api/runs.ts';
import type { DrawFigure } from '../../shared/figures/figure.ts';
import { type HeadPlot, headPlotFigure } from '../../shared/figures/head-plot.ts';
import { voltagePlot } from '../../shared/review/figures/maps.ts';
import { useSamples } from '../eeg/use-samples.ts';
import { useView } from '../eeg/use-view.ts';
import { FigureView } from '../figures/figure-view.tsx';
import { useApi } from '../state/api.ts';
import { useCurrent } from '../state/current.ts';

/** Later in a seizure, muscle and movement take over. */
const MAPPED_SECONDS = 12;

/** The frequency that a search measured for a seizure, a run or GPFA: null without one, undefined until known. */
function useRhythmHz({ onset, duration, label }: EegEvent): number | null | undefined {
  const request = { recordingId: useCurrent().recording.id, name: isGpfaLabel(label) ? 'gpfa' : 'patterns' };
  const { data } = useApi(runsApi.latest, duration > 0 ? request : null);
  if (duration > 0 && data === undefined) return undefined;
  const found = (data?.result as PatternsResult | GpfaResult | undefined)?.events ?? [];
  return found.find((event) => event.onset === onset)?.frequencyHz ?? null;
}

/** The scalp voltage at an event. For a rhythm, whose largest wave may be a blink, the power in its band. */
export function EventField({ event }: { event: EegEvent }): ReactElement {
  const recordingId = useCurrent().recording.id;
  const [{ filters }] = useView();
  const hz = useRhythmHz(event);
  const span = { onset: event.onset, duration: Math.min(event.duration, MAPPED_SECONDS) };
  const voltage = useSamples(
    pagesApi.fields,
    hz === null ? { recordingId, filters, at: span, offsetsSeconds: [0] } : null,
  );
  const power = useSamples(pagesApi.bands, hz ? { recordingId, filters, span } : null);
  const field = voltage.data?.fields.find(({ values }) => !Number.isNaN(values[0]));
  const band = power.data?.find(({ highHz }) => hz! < highHz) ?? power.data?.at(-1);
  const draw = useMemo((): DrawFigure | undefined => {
    const plot: HeadPlot | undefined = band
      ? { electrodes: band.electrodes, values: band.powerUv2, scale: 'statistic', unit: 'µV²' }
      : field && voltagePlot(field);
    return plot && ((palette) => headPlotFigure(plot, palette, { size: 150 }));
  }, [field, band]);
  return (
    <>
      <h3>
        {band
          ? `Field of ${band.lowHz}–${band.highHz} Hz power`
          : event.duration > 0 && !hz
            ? 'Field of its largest wave'
            : 'Field'}
      </h3>
      <div style={{ flex: 'none', minHeight: 150 }}>
        {draw ? (
          <FigureView title="Field of the event" draw={draw} />
        ) : (
          <p className="hint">{(voltage.error ?? power.error)?.message}</p>
        )}
      </div>
    </>
  );
}
