import { type ReactElement, useId, useState } from 'react';
import { canonicalElectrode } from '../../../../core/eeg/electrodes.ts';
import { classNameOf } from '../../../../core/spikes/labels.ts';
import type { StudyEvent } from '../../../../shared/study.ts';
import { momentText, parseMoment } from '../../../../shared/time.ts';
import { useLabels } from '../../../eeg/labels.ts';
import { useCurrent } from '../../../state/current.ts';
import { labelCounts, labelNamed } from '../../../state/event-filter.ts';
import { useEvents } from '../../../state/events.ts';
import { useTimeLine } from '../../../state/time.ts';
import { Dialog, DialogActions, showDialog } from '../../../ui/dialog.tsx';
import { NumberField, TextField } from '../../../ui/fields.tsx';
import { Banner } from '../../../ui/layout.tsx';

export function showEventDialog(event: StudyEvent): void {
  void showDialog((close) => <EventDialog event={event} close={() => close()} />);
}

function EventDialog({ event, close }: { event: StudyEvent; close(): void }): ReactElement {
  const { durationSeconds, channels: recorded } = useCurrent().recording.header;
  const timeLine = useTimeLine();
  const { events, edit } = useEvents();
  const [labels] = useLabels();
  const classNames = labelCounts(events).flatMap(([other]) =>
    classNameOf(other) === other ? [] : classNameOf(other),
  );
  const suggestions = useId();
  const { id, label, onset, duration, comment } = event;
  const onsetText = momentText(timeLine, onset, 3);
  const [draft, setDraft] = useState({
    label: classNameOf(label),
    onset: onsetText,
    duration,
    comment,
    channels: event.channels?.join(', ') ?? '',
  });
  const setter =
    <Key extends keyof typeof draft>(key: Key) =>
    (value: (typeof draft)[Key]) =>
      setDraft({ ...draft, [key]: value });

  const typedOnset = draft.onset === onsetText ? onset : parseMoment(draft.onset, timeLine, onset);
  const isOnsetSound = typedOnset === onset || (typedOnset !== null && typedOnset <= durationSeconds);

  // A depth contact may be called T3 without being the scalp's T7.
  const spelt = (name: string): string =>
    recorded.some((channel) => channel.label === name && !channel.electrode)
      ? name
      : (canonicalElectrode(name) ?? name);
  const submit = async (): Promise<void> => {
    const channels = draft.channels
      .split(',')
      .map((name) => spelt(name.trim()))
      .filter(Boolean);
    const typed = draft.label.trim();
    await edit({
      description: `Edit ${classNameOf(label)}`,
      update: [
        {
          ...draft,
          id,
          onset: typedOnset!,
          label: typed === classNameOf(label) ? label : labelNamed(typed, events),
          channels,
        },
      ],
    });
    close();
  };
  const actions = (
    <DialogActions action="Save" disabled={draft.label.trim() === '' || !isOnsetSound} onCancel={close} />
  );
  const toMilliseconds = (seconds: number): number => Number(seconds.toFixed(3));
  return (
    <Dialog
      title="Edit the event"
      size="small"
      onClose={close}
      onSubmit={() => void submit()}
      actions={actions}
    >
      <TextField label="Label" list={suggestions} value={draft.label} onChange={setter('label')} />
      <datalist id={suggestions}>
        {[...new Set([...classNames, ...labels.map(({ name }) => name)])].map((name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
      <TextField label="Comment" value={draft.comment} onChange={setter('comment')} />
      <div className="row">
        <TextField label="Onset" value={draft.onset} onChange={setter('onset')} />
        <NumberField
          label="Duration (s)"
          min={0}
          max={durationSeconds}
          value={toMilliseconds(draft.duration)}
          onChange={setter('duration')}
        />
      </div>
      {!isOnsetSound && (
        <Banner tone="warning">
          The onset must lie from {momentText(timeLine, 0)} to {momentText(timeLine, durationSeconds)}.
        </Banner>
      )}
      <TextField
        label="Channels"
        placeholder="All"
        hint="Electrodes or channel labels, with commas between."
        value={draft.channels}
        onChange={setter('channels')}
      />
    </Dialog>
  );
}
