import { type ReactElement, useMemo, useState } from 'react';
import type { EegEvent, Span } from '../../core/eeg/events.ts';
import { volumeRuns } from '../../core/scanner/volumes/markers.ts';
import { eventsApi } from '../../shared/api/events.ts';
import { exchangeApi } from '../../shared/api/exchange.ts';
import { counted } from '../../shared/format.ts';
import { type StudyEvent, type StudyRecording, timelineOf } from '../../shared/study.ts';
import { saveWith } from '../files/choose.tsx';
import { call } from '../state/api.ts';
import type { Current } from '../state/current.ts';
import { type MomentText, useMomentText } from '../state/time.ts';
import { Dialog, DialogActions, showDialog } from '../ui/dialog.tsx';
import { type Choice, Select } from '../ui/fields.tsx';
import { Banner } from '../ui/layout.tsx';
import styles from './dialogs.module.css';
import { inScope, labelWithStatus, type Scope, SCOPES, timedFrom } from './export-scope.ts';
import { LabelTable, useLabelChoice } from './label-choice.tsx';

const FORMS = [
  {
    extension: 'tsv',
    label: 'BIDS events.tsv',
    hasColumns: true,
    hint: 'With its JSON sidecar.',
  },
  { extension: 'csv', label: 'CSV', hasColumns: true, hint: 'For a spreadsheet.' },
  {
    extension: 'vmrk',
    label: 'BrainVision markers',
    hasColumns: false,
    hint: 'Times are rounded to the sample.',
  },
  {
    extension: 'txt',
    label: 'FSL timing files',
    hasColumns: false,
    hint: 'Three columns, in one file for each label.',
  },
];

function tableRow({
  onset,
  duration,
  label,
  channels,
  score,
  status,
  origin,
  comment,
}: StudyEvent): EegEvent & Record<string, unknown> {
  return { onset, duration, label, channels, score, status, origin, comment: comment || undefined };
}

/** An fMRI model counts time from its run's first volume. */
function origins(events: readonly EegEvent[], momentText: MomentText): Choice<Span | undefined>[] {
  const runs = volumeRuns(events).filter(({ named }) => named);
  return [
    { value: undefined, label: 'The first sample' },
    ...runs.map(({ onsets, trSeconds }, index) => ({
      value: { onset: onsets[0], duration: onsets.at(-1)! + trSeconds - onsets[0] },
      label: `The first volume of fMRI run ${index + 1}, at ${momentText(onsets[0], 2)}`,
    })),
  ];
}

export async function exportEvents({ recording }: Current): Promise<void> {
  const { events } = await call(eventsApi.list, { recordingId: timelineOf(recording) });
  await showDialog((close) => (
    <ExportEventsDialog recording={recording} events={events} close={() => close()} />
  ));
}

function ExportEventsDialog({
  recording,
  events,
  close,
}: {
  recording: StudyRecording;
  events: StudyEvent[];
  close(): void;
}): ReactElement {
  const momentText = useMomentText();
  const [form, setForm] = useState(FORMS[0]);
  const [scope, setScope] = useState<Scope>('confirmed');
  const [run, setRun] = useState<Span>();
  const originChoices = useMemo(() => origins(events, momentText), [events, momentText]);
  const offered = useMemo(() => inScope(run ? timedFrom(events, run) : events, scope), [events, run, scope]);
  const labels = useLabelChoice(offered);

  const save = async (): Promise<void> => {
    const rows = labels.chosen.map((event) =>
      form.hasColumns ? tableRow(event) : { ...tableRow(event), label: labelWithStatus(event) },
    );
    await saveWith(
      { title: 'Export events', name: `${recording.name}_events`, extensions: [form.extension] },
      async (path) => {
        const files = await call(exchangeApi.writeEvents, { recordingId: recording.id, path, events: rows });
        close();
        return { files };
      },
    );
  };
  return (
    <Dialog
      title="Export events"
      onClose={close}
      onSubmit={() => void save()}
      actions={
        <DialogActions
          action={`Export ${counted(labels.chosen.length, 'event')}…`}
          disabled={labels.chosen.length === 0}
          onCancel={close}
        />
      }
    >
      <div className={styles.fields}>
        <Select
          label="Format"
          hint={form.hint}
          choices={FORMS.map((value) => ({ value, label: value.label }))}
          value={form}
          onChange={setForm}
        />
        <Select
          label="Which events"
          choices={[SCOPES.confirmed, SCOPES['undecided too'], SCOPES.all]}
          value={scope}
          onChange={setScope}
        />
      </div>
      {originChoices.length > 1 && (
        <Select label="Count time from" choices={originChoices} value={run} onChange={setRun} />
      )}
      {offered.length > 0 ? (
        <LabelTable choice={labels} />
      ) : (
        <Banner>This recording has no such events.</Banner>
      )}
    </Dialog>
  );
}
