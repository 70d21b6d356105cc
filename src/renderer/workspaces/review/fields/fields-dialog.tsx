import { useQuery } from '@tanstack/react-query';
import { type ReactElement, useMemo, useState } from 'react';
import type { Span } from '../../../../core/eeg/events.ts';
import fMapAnalysis from '../../../../core/review/f-map.analysis.ts';
import { DISCHARGE_OFFSETS_SECONDS } from '../../../../core/review/field.ts';
import meanFieldAnalysis from '../../../../core/review/mean-field.analysis.ts';
import { classNameOf } from '../../../../core/spikes/labels.ts';
import { pagesApi } from '../../../../shared/api/pages.ts';
import { dischargeSeriesFigure, fMapCaption, fMapFigure } from '../../../../shared/review/figures/maps.ts';
import { counted, formatMoment } from '../../../../shared/format.ts';
import { inputFingerprint, isConfirmed } from '../../../../shared/study.ts';
import { AnalysisBar } from '../../../analysis/analysis-bar.tsx';
import { compute, useAnalysis } from '../../../analysis/use-analysis.ts';
import { useSamples } from '../../../eeg/use-samples.ts';
import { useView } from '../../../eeg/use-view.ts';
import { FigureCard } from '../../../figures/figure-view.tsx';
import { useCurrent } from '../../../state/current.ts';
import { useEvents } from '../../../state/events.ts';
import { Boundary } from '../../../ui/boundary.tsx';
import { Dialog, showDialog } from '../../../ui/dialog.tsx';
import { Checkbox, Segmented, Select } from '../../../ui/fields.tsx';
import { Banner } from '../../../ui/layout.tsx';
import { focusOf, pointedAt, useReviewStore } from '../../../state/review.ts';
import { labelCounts } from '../../../state/event-filter.ts';
import { useMomentText } from '../../../state/time.ts';
import { useSelectedEvent } from '../../../events/use-listed-events.ts';
import styles from './fields.module.css';
import { Waiting } from './waiting.tsx';

const TABS = [
  { value: 'series', label: 'Across this discharge' },
  { value: 'mean', label: 'Mean of a label' },
  { value: 'f', label: 'F-map of a label' },
] as const;

interface LabelProps {
  label: string;
  events: Span[];
  /** How the events were chosen, in words. */
  kind: string;
}

export function showFieldsDialog(): void {
  void showDialog((close) => <FieldsDialog close={() => close()} />);
}

function FieldsDialog({ close }: { close(): void }): ReactElement {
  const review = useReviewStore();
  const selected = useSelectedEvent();
  const [at] = useState((): Span => {
    const { onset, duration } = pointedAt(review.getState(), selected) ?? focusOf(review.getState());
    return { onset, duration };
  });
  const all = useEvents().events;
  const [tab, setTab] = useState<(typeof TABS)[number]['value']>('series');
  const [withProposals, setWithProposals] = useState(false);
  const labels = useMemo(
    () => labelCounts(all).map(([value]) => ({ value, label: classNameOf(value) })),
    [all],
  );
  const [label, setLabel] = useState(
    () => selected?.label ?? (labels.find(({ value }) => /spike|sharp/i.test(value)) ?? labels[0])?.value,
  );
  const events = useMemo(
    () =>
      all
        .filter(
          (event) =>
            event.label === label && (isConfirmed(event) || (withProposals && event.status === 'proposed')),
        )
        .map(({ onset, duration }) => ({ onset, duration })),
    [all, label, withProposals],
  );
  const OfLabel = tab === 'mean' ? MeanSeries : FMap;
  return (
    <Dialog title="Head plots" size="large" onClose={close}>
      <div className="row wrap">
        <Segmented label="Kind of head plot" value={tab} choices={TABS} onChange={setTab} />
        <span className="grow" />
        {tab !== 'series' && labels.length > 0 && (
          <>
            <Select label="Label" layout="inline" value={label} choices={labels} onChange={setLabel} />
            <Checkbox label="Include proposed events" value={withProposals} onChange={setWithProposals} />
          </>
        )}
      </div>
      <div className={`stack ${styles.plots}`}>
        <Boundary key={tab}>
          {tab === 'series' ? (
            <Series at={at} />
          ) : events.length > 0 ? (
            <OfLabel
              label={label}
              events={events}
              kind={withProposals ? 'marked, accepted or proposed' : 'marked or accepted'}
            />
          ) : (
            <Banner>This needs marked or accepted events{label ? ` labelled “${label}”` : ''}.</Banner>
          )}
        </Boundary>
      </div>
    </Dialog>
  );
}

function Series({ at }: { at: Span }): ReactElement {
  const momentText = useMomentText();
  const recordingId = useCurrent().recording.id;
  const [{ filters }] = useView();
  const { data, error } = useSamples(pagesApi.fields, {
    recordingId,
    filters,
    at,
    offsetsSeconds: DISCHARGE_OFFSETS_SECONDS,
  });
  if (!data) return <Waiting error={error} />;
  if (data.fields.some(({ values }) => Number.isNaN(values[0])))
    return <Banner>This moment is at or past the edge of what was recorded.</Banner>;
  return (
    <FigureCard
      title={`Scalp voltage around ${momentText(data.seconds, 3)}`}
      caption="Against the common average."
      draw={(palette) => dischargeSeriesFigure(data.fields, palette)}
    />
  );
}

function MeanSeries({ label, events, kind }: LabelProps): ReactElement {
  const { recording } = useCurrent();
  const { data, error } = useQuery({
    queryKey: ['mean-field', recording.id, inputFingerprint(recording), events],
    queryFn: () => compute(meanFieldAnalysis, { recordingId: recording.id, input: { events } }),
  });
  if (!data) return <Waiting error={error} />;
  const caption = `Mean of ${counted(data.count, `${kind} event`)}, against the common average, with the default filters.`;
  return (
    <FigureCard
      title={`Mean scalp voltage: ${classNameOf(label)}`}
      caption={caption}
      draw={(palette) => dischargeSeriesFigure(data.fields, palette)}
    />
  );
}

function FMap({ label, events, kind }: LabelProps): ReactElement {
  const state = useAnalysis(fMapAnalysis, label);
  const { run } = state;
  return (
    <>
      <AnalysisBar
        state={state}
        action="Compute the F-map"
        description={`Where ${counted(events.length, `${kind} event`)} differ from the EEG just before.`}
        onRun={() => void state.start({ label, events })}
      />
      {run && (
        <FigureCard
          title={`F-map: ${classNameOf(label)}`}
          caption={`${fMapCaption(run.result)} Computed ${formatMoment(run.createdAt)}.`}
          draw={(palette) => fMapFigure(run.result, palette)}
        />
      )}
    </>
  );
}
