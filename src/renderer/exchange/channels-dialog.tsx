import { type ReactElement, useMemo, useState } from 'react';
import { ELECTRODE_NAMES } from '../../core/eeg/electrodes.ts';
import type { ChannelCorrection, ChannelKind, Corrections } from '../../core/eeg/recording.ts';
import { calibrate, type Calibration } from '../../core/formats/calibration.ts';
import { someOf } from '../../core/formats/text.ts';
import { VOLTAGE_UNITS } from '../../core/formats/units.ts';
import { type ChannelGlimpse, exchangeApi } from '../../shared/api/exchange.ts';
import { studiesApi } from '../../shared/api/studies.ts';
import { unitText } from '../../shared/figures/page/draw-page.ts';
import { formatNumber } from '../../shared/format.ts';
import type { StudyRecording } from '../../shared/study.ts';
import { call } from '../state/api.ts';
import type { Current } from '../state/current.ts';
import { Button } from '../ui/button.tsx';
import { Dialog, DialogActions, showDialog } from '../ui/dialog.tsx';
import { Checkbox, type Choice, Select } from '../ui/fields.tsx';
import { Banner } from '../ui/layout.tsx';
import { type Column, Table } from '../ui/table.tsx';
import { ELECTRODE_LIST, ElectrodeField, Glimpse } from './channel-cells.tsx';
import { repeatedElectrodes, swingOf, tidied, withChannel } from './channel-draft.ts';
import styles from './dialogs.module.css';

const KINDS: Choice<ChannelKind>[] = [
  { value: 'eeg', label: 'EEG' },
  { value: 'ecg', label: 'ECG' },
  { value: 'eog', label: 'EOG' },
  { value: 'emg', label: 'EMG' },
  { value: 'motion', label: 'Motion' },
  { value: 'trigger', label: 'Trigger' },
  { value: 'other', label: 'Other' },
];

function unitChoices(unchanged: string): Choice<string | undefined>[] {
  return [
    { value: undefined, label: unchanged },
    ...VOLTAGE_UNITS.map((value) => ({ value, label: `Really ${unitText(value)}` })),
  ];
}

interface Row extends ChannelGlimpse, Calibration {
  swing: number;
  own: ChannelCorrection;
  /** What the channel would be without corrections of its own. */
  base: Calibration;
  inverted: boolean;
  change(change: ChannelCorrection): void;
}

const unlessSame = <T,>(value: T, usual: T): T | undefined => (value === usual ? undefined : value);

const COLUMNS: Column<Row>[] = [
  { title: 'Label in the file', cell: ({ signal }) => signal.label },
  {
    title: '4 s, negative up',
    cell: ({ values, gain, channel }) => <Glimpse values={values} inverted={gain < 0} bad={channel.bad} />,
  },
  {
    title: 'Swing',
    numeric: true,
    cell: ({ swing, gain, channel }) => {
      const size = Math.abs(swing * gain);
      return `${formatNumber(size, size < 10 ? 2 : 0)} ${unitText(channel.unit)}`;
    },
  },
  {
    title: 'Electrode',
    cell: ({ channel, base, change }) => (
      <ElectrodeField
        label={`Electrode of ${channel.label}`}
        value={channel.electrode}
        onChange={(electrode) => change({ electrode: unlessSame(electrode, base.channel.electrode) })}
      />
    ),
  },
  {
    title: 'Kind',
    cell: ({ channel, base, own, change }) => (
      <Select
        label={`Kind of ${channel.label}`}
        layout="bare"
        choices={KINDS}
        value={channel.kind}
        onChange={(kind) => change({ kind: unlessSame(kind, own.electrode ? 'eeg' : base.channel.kind) })}
      />
    ),
  },
  {
    title: 'Unit',
    cell: ({ channel, base, own, change }) => (
      <Select
        label={`Unit of ${channel.label}`}
        layout="bare"
        choices={unitChoices(unitText(base.storedUnit) || 'None given')}
        value={own.unit}
        onChange={(unit) => change({ unit })}
      />
    ),
  },
  {
    title: 'Reversed',
    cell: ({ channel, own, inverted, change }) => (
      <Checkbox
        label={`Reverse ${channel.label}`}
        layout="bare"
        value={own.invert ?? inverted}
        onChange={(invert) => change({ invert: unlessSame(invert, inverted) })}
      />
    ),
  },
  {
    title: 'Bad',
    cell: ({ channel, base, change }) => (
      <Checkbox
        label={`${channel.label} is bad`}
        layout="bare"
        value={channel.bad}
        onChange={(bad) => change({ bad: unlessSame(bad, base.channel.bad) })}
      />
    ),
  },
];

export async function editChannels({ recording }: Current): Promise<void> {
  const glimpses = await call(exchangeApi.channels, { recordingId: recording.id });
  await showDialog((close) => (
    <ChannelsDialog recording={recording} glimpses={glimpses} close={() => close()} />
  ));
}

function ChannelsDialog(props: {
  recording: StudyRecording;
  glimpses: ChannelGlimpse[];
  close(): void;
}): ReactElement {
  const { recording, glimpses, close } = props;
  const [draft, setDraft] = useState<Corrections>(recording.corrections);
  const swings = useMemo(() => glimpses.map(({ values }) => swingOf(values)), [glimpses]);
  const stored = { name: recording.name, signals: glimpses.map(({ signal }) => signal) };
  const calibrations = calibrate(stored, draft);
  const bases = calibrate(stored, { ...draft, channels: undefined });
  const rows = glimpses.map((glimpse, index): Row => ({
    ...glimpse,
    ...calibrations[index],
    swing: swings[index],
    own: draft.channels?.[index] ?? {},
    base: bases[index],
    inverted: Boolean(draft.invert) && calibrations[index].channel.kind === 'eeg',
    change: (change) => setDraft(withChannel(draft, index, change)),
  }));
  const repeated = repeatedElectrodes(calibrations);
  return (
    <Dialog
      title="Channels"
      size="large"
      onClose={close}
      onSubmit={() =>
        void call(studiesApi.correct, { recordingId: recording.id, corrections: draft }).then(close)
      }
      actions={
        <>
          <span className="hint grow">
            Kept with the study; the file is not changed. Analyses leave bad channels out.
          </span>
          <DialogActions action="Apply" onCancel={close} />
        </>
      }
    >
      <div className="row">
        <Select
          label="Unit of all voltages"
          layout="inline"
          choices={unitChoices('As the file says')}
          value={draft.unit}
          onChange={(unit) => setDraft(tidied({ ...draft, unit }))}
        />
        <Checkbox
          label="Reverse the polarity of all EEG"
          value={draft.invert ?? false}
          onChange={(invert) => setDraft(tidied({ ...draft, invert: invert || undefined }))}
        />
        <span className="grow" />
        <Button disabled={Object.keys(draft).length === 0} onClick={() => setDraft({})}>
          Clear all corrections
        </Button>
      </div>
      <div className={styles.channels}>
        <Table
          label="Channels"
          columns={COLUMNS}
          rows={rows}
          maxHeight={Math.max(300, window.innerHeight * 0.92 - 240)}
        />
      </div>
      {repeated.length > 0 && (
        <Banner tone="warning">
          More than one channel is {someOf(repeated)}. Analyses use the first of each.
        </Banner>
      )}
      <datalist id={ELECTRODE_LIST}>
        {ELECTRODE_NAMES.map((name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </Dialog>
  );
}
