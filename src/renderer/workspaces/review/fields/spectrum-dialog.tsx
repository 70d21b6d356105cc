import { type ReactElement, useState } from 'react';
import { endOf, type Span, touches } from '../../../../core/eeg/events.ts';
import type { Trace } from '../../../../core/eeg/montages.ts';
import { describeFilters } from '../../../../core/review/display-filters.ts';
import { pagesApi } from '../../../../shared/api/pages.ts';
import { unitText } from '../../../../shared/figures/page/draw-page.ts';
import { bandsFigure } from '../../../../shared/review/figures/maps.ts';
import { spectrogramFigure, spectrumFigure } from '../../../../shared/review/figures/spectra.ts';
import { formatDuration, formatNumber } from '../../../../shared/format.ts';
import { useSamples } from '../../../eeg/use-samples.ts';
import { useView } from '../../../eeg/use-view.ts';
import { FigureCard } from '../../../figures/figure-view.tsx';
import { useCurrent } from '../../../state/current.ts';
import { Dialog, showDialog } from '../../../ui/dialog.tsx';
import { Segmented, Select } from '../../../ui/fields.tsx';
import { focusOf, useReview, useReviewStore } from '../../../state/review.ts';
import { useMomentText } from '../../../state/time.ts';
import { useSelectedEvent } from '../../../events/use-listed-events.ts';
import { useTraces } from '../../../eeg/use-traces.ts';
import styles from './fields.module.css';
import { Waiting } from './waiting.tsx';

const POWER_KINDS = [
  { value: false, label: 'Absolute' },
  { value: true, label: 'Relative' },
];

export function showSpectrumDialog(): void {
  void showDialog((close) => <SpectrumDialog close={() => close()} />);
}

/** Of the selection, else of the selected event's span, else of the page. */
function SpectrumDialog({ close }: { close(): void }): ReactElement {
  const momentText = useMomentText();
  const { durationSeconds } = useCurrent().recording.header;
  const review = useReviewStore();
  const selected = useSelectedEvent();
  const traces = useTraces();
  const [{ span, firstLabel }] = useState(() => {
    const page = review.getState();
    const focus = focusOf(page);
    const chosen =
      [focus, selected].find((other) => other && other.duration > 0 && touches(other, page)) ?? page;
    return {
      span: { onset: chosen.onset, duration: Math.min(endOf(chosen), durationSeconds) - chosen.onset },
      firstLabel: focus.traces[0],
    };
  });
  const [trace, setTrace] = useState(traces.find(({ label }) => label === firstLabel) ?? traces[0]);
  const when = `${formatDuration(span.duration)} from ${momentText(span.onset, 1)}`;
  return (
    <Dialog title={`Spectrum of ${when}`} size="large" onClose={close}>
      <Select
        label="Trace"
        layout="inline"
        value={trace}
        choices={traces.map((value) => ({ value, label: value.label }))}
        onChange={setTrace}
      />
      <div className={`stack ${styles.plots}`}>
        <TraceSpectra trace={trace} span={span} when={when} />
        <BandPower span={span} when={when} />
      </div>
    </Dialog>
  );
}

function TraceSpectra({
  trace: { label, unit },
  span,
  when,
}: {
  trace: Trace;
  span: Span;
  when: string;
}): ReactElement {
  const recordingId = useCurrent().recording.id;
  const [{ montage, filters }] = useView();
  const { data, error } = useSamples(
    pagesApi.spectra,
    { recordingId, view: { montage, filters }, label, span },
    { steady: true },
  );
  if (!data) return <Waiting error={error} />;
  const faster = data.fasterPeakHz ? `, with another peak at ${formatNumber(data.fasterPeakHz)} Hz` : '';
  return (
    <div className={styles.pair}>
      <FigureCard
        title={`Spectrum of ${label}`}
        caption={`Strongest at ${formatNumber(data.peakHz)} Hz${faster}; ${when}.`}
        draw={(palette) => spectrumFigure(data, unitText(unit), palette)}
      />
      <FigureCard
        title={`Spectrogram of ${label}`}
        caption={`${when}.`}
        draw={(palette) => spectrogramFigure(data, span, unitText(unit), palette)}
      />
    </div>
  );
}

function BandPower({ span, when }: { span: Span; when: string }): ReactElement {
  const recordingId = useCurrent().recording.id;
  const [{ filters }] = useView();
  const applied = useReview((review) => review.painted?.filters);
  const [isRelative, setRelative] = useState(false);
  const { data, error } = useSamples(pagesApi.bands, { recordingId, filters, span });
  if (!data) return <Waiting error={error} />;
  return (
    <FigureCard
      title="Band power"
      caption={`${when}, against the common average; ${describeFilters(applied ?? filters)}.`}
      actions={
        <Segmented label="Kind of power" value={isRelative} choices={POWER_KINDS} onChange={setRelative} />
      }
      draw={(palette) => bandsFigure(data, isRelative, palette)}
    />
  );
}
