import { useQuery } from '@tanstack/react-query';
import { type ReactElement, useMemo, useState } from 'react';
import { type EegEvent, touches } from '../../core/eeg/events.ts';
import { newEvents } from '../../core/formats/events/merge.ts';
import type { TableChoices } from '../../core/formats/events/times.ts';
import { eventsApi } from '../../shared/api/events.ts';
import { exchangeApi, TABLE_EXTENSIONS } from '../../shared/api/exchange.ts';
import { counted, formatNumber } from '../../shared/format.ts';
import { type StudyRecording, timelineOf } from '../../shared/study.ts';
import { chooseFiles, fileNameOf } from '../files/choose.tsx';
import { call, queryOf } from '../state/api.ts';
import type { Current } from '../state/current.ts';
import { useMomentText } from '../state/time.ts';
import { Dialog, DialogActions, showDialog } from '../ui/dialog.tsx';
import { type Choice, NumberField, Select, TextField } from '../ui/fields.tsx';
import { Banner, Warnings } from '../ui/layout.tsx';
import { type Column, Table } from '../ui/table.tsx';
import { notify } from '../ui/toast.tsx';
import styles from './dialogs.module.css';
import { EventStrip } from './event-strip.tsx';
import { LabelTable, useLabelChoice } from './label-choice.tsx';

const EXTENSIONS = [
  ...TABLE_EXTENSIONS,
  'vmrk',
  'amrk',
  'lay',
  'edf',
  'bdf',
  'log',
  'cef',
  'ceo',
  'set',
  'mff',
];
const MOST_PREVIEWED = 100;
const NONE: EegEvent[] = [];

const UNITS: Choice<TableChoices['unit']>[] = [
  { value: undefined, label: 'Seconds' },
  { value: 'ms', label: 'Milliseconds' },
  { value: 'samples', label: 'Samples' },
  { value: 'min', label: 'Minutes' },
];
const ORIGINS: Choice<TableChoices['origin']>[] = [
  { value: undefined, label: 'Whichever fits' },
  { value: 'elapsed', label: 'Elapsed time' },
  { value: 'clock', label: 'Time of day' },
];
const SECOND_COLUMNS: Choice<TableChoices['secondColumn']>[] = [
  { value: undefined, label: 'Whichever fits' },
  { value: 'duration', label: 'A duration' },
  { value: 'end', label: 'An end time' },
];
const CODE_PAGES: Choice<string | undefined>[] = [
  { value: undefined, label: 'Whichever fits' },
  { value: 'windows-1252', label: 'Western European' },
  { value: 'windows-1250', label: 'Central European' },
  { value: 'windows-1251', label: 'Cyrillic' },
  { value: 'windows-1253', label: 'Greek' },
  { value: 'windows-1254', label: 'Turkish' },
  { value: 'macintosh', label: 'Mac Roman' },
  { value: 'shift_jis', label: 'Japanese' },
  { value: 'gbk', label: 'Chinese' },
  { value: 'big5', label: 'Traditional Chinese' },
  { value: 'euc-kr', label: 'Korean' },
];

const PREVIEW: Column<EegEvent>[] = [
  { title: 'Duration (s)', numeric: true, cell: ({ duration }) => formatNumber(duration, 3) },
  { title: 'Label', cell: ({ label }) => label },
  { title: 'Channels', cell: ({ channels }) => channels?.join(', ') ?? 'All' },
];

export async function chooseAndImportEvents({ recording }: Current): Promise<void> {
  const [path] = await chooseFiles({ title: 'Import events', mode: 'file', extensions: EXTENSIONS });
  if (path) await importEvents(recording, path);
}

export async function importEvents(recording: StudyRecording, path: string): Promise<void> {
  const { events } = await call(eventsApi.list, { recordingId: timelineOf(recording) });
  await showDialog((close) => (
    <ImportDialog recording={recording} path={path} present={events} close={() => close()} />
  ));
}

function ImportDialog(props: {
  recording: StudyRecording;
  path: string;
  present: EegEvent[];
  close(): void;
}): ReactElement {
  const momentText = useMomentText();
  const { recording, path, present, close } = props;
  const [choices, setChoices] = useState<TableChoices>({});
  const [shiftSeconds, setShift] = useState(0);
  const [newLabel, setNewLabel] = useState('');
  // Not kept once the dialog closes, since the user may mend the file and try again.
  const { data, error, isPending } = useQuery({
    ...queryOf(exchangeApi.readEvents, { recordingId: recording.id, path, choices }),
    gcTime: 0,
    structuralSharing: false,
  });
  const labels = useLabelChoice(data?.events ?? NONE);
  const add = useMemo(() => {
    const adjusted = labels.chosen.map((event) => ({
      ...event,
      onset: event.onset + shiftSeconds,
      label: newLabel.trim() || event.label,
    }));
    return newEvents(adjusted, present);
  }, [labels.chosen, shiftSeconds, newLabel, present]);
  const known = labels.chosen.length - add.length;
  const whole = { onset: 0, duration: recording.header.durationSeconds };
  const movedOut = shiftSeconds === 0 ? 0 : add.filter((event) => !touches(event, whole)).length;
  const amount = counted(add.length, 'event');

  const submit = async (): Promise<void> => {
    close();
    await call(eventsApi.edit, {
      recordingId: timelineOf(recording),
      description: `Import ${amount}`,
      origin: 'file',
      add,
    });
    notify(`Imported ${amount}.`);
  };
  return (
    <Dialog
      title={`Import ${fileNameOf(path)} into ${recording.name}`}
      size="large"
      onClose={close}
      onSubmit={() => void submit()}
      actions={
        <>
          <span className="hint grow">
            {known > 0 && `${counted(known, 'event')} already in the study will not be added again.`}
          </span>
          <DialogActions
            action={add.length > 0 ? `Import ${amount}` : 'Import'}
            disabled={add.length === 0}
            onCancel={close}
          />
        </>
      }
    >
      <div className={styles.fields}>
        <Select
          label="Times with no unit"
          choices={UNITS}
          value={choices.unit}
          onChange={(unit) => setChoices({ ...choices, unit })}
        />
        <NumberField label="Move all by (s)" value={shiftSeconds} onChange={setShift} />
        <TextField
          label="Label them all"
          placeholder="As in the file"
          value={newLabel}
          onChange={setNewLabel}
        />
      </div>
      <details
        className={styles.more}
        open={Boolean(error) || Boolean(choices.origin ?? choices.secondColumn ?? choices.codePage)}
      >
        <summary className="hint">If the times or the letters look wrong</summary>
        <div className={styles.fields}>
          <Select
            label="A time such as 09:30:00 is"
            choices={ORIGINS}
            value={choices.origin}
            onChange={(origin) => setChoices({ ...choices, origin })}
          />
          <Select
            label="A second column of times is"
            choices={SECOND_COLUMNS}
            value={choices.secondColumn}
            onChange={(secondColumn) => setChoices({ ...choices, secondColumn })}
          />
          <Select
            label="The file’s alphabet"
            choices={CODE_PAGES}
            value={choices.codePage}
            onChange={(codePage) => setChoices({ ...choices, codePage })}
          />
        </div>
      </details>
      {isPending && <p className="hint">Reading…</p>}
      {error && <Banner tone="danger">{error.message}</Banner>}
      <Warnings warnings={data?.warnings} />
      {movedOut > 0 && (
        <Banner tone="warning">This move leaves {counted(movedOut, 'event')} outside the recording.</Banner>
      )}
      {data?.events.length === 0 && <Banner>The file holds no events.</Banner>}
      {data && data.events.length > 0 && (
        <>
          <EventStrip events={add} durationSeconds={recording.header.durationSeconds} />
          <div className={styles.halves}>
            <LabelTable choice={labels} />
            <Table
              label="The first events to be imported"
              columns={[
                { title: 'Onset', numeric: true, cell: ({ onset }) => momentText(onset, 3) },
                ...PREVIEW,
              ]}
              rows={add.slice(0, MOST_PREVIEWED)}
              maxHeight={250}
            />
          </div>
        </>
      )}
    </Dialog>
  );
}
