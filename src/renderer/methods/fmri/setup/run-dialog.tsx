import { X } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { parseDecimal } from '../../../../core/formats/text.ts';
import { type EegStretch, type RunSettings, runSettings, type RunView } from '../../../../shared/fmri/api.ts';
import { counted } from '../../../../shared/format.ts';
import { clockText } from '../../../../shared/time.ts';
import { chooseFiles, fileNameOf } from '../../../files/choose.tsx';
import { Button, IconButton } from '../../../ui/button.tsx';
import { Dialog, DialogActions } from '../../../ui/dialog.tsx';
import { Select, TextField } from '../../../ui/fields.tsx';
import { useCurrent } from '../../../state/current.ts';
import { useIsElapsed } from '../../../state/time.ts';

type NumberKey = 'trSeconds' | 'leadVolumes' | 'startSeconds' | 'dropVolumes';

function stretchTitle({ recordingName, volumeOnsets }: EegStretch, startTime: string | null): string {
  const marks =
    volumeOnsets.length > 0
      ? `${counted(volumeOnsets.length, 'volume')} from ${clockText(startTime, volumeOnsets[0])}`
      : 'no volume markers';
  return `${recordingName}: ${marks}`;
}

export function RunDialog({
  run,
  stretches,
  close,
}: {
  run: RunView;
  stretches: EegStretch[];
  close(settings?: RunSettings): void;
}): ReactElement {
  const { recordings } = useCurrent().study;
  const [isElapsed] = useIsElapsed();
  const startOf = ({ recordingId }: EegStretch): string | null =>
    (!isElapsed && recordings.find(({ id }) => id === recordingId)?.header.startTime) || null;
  const [settings, setSettings] = useState(run.settings);
  const [typed, setTyped] = useState<Partial<Record<NumberKey, string>>>({});
  const numbers = Object.entries(typed).map(([key, text]) => [
    key,
    text.trim() === '' ? undefined : parseDecimal(text.trim()),
  ]);
  const { data, error } = runSettings.safeParse({ ...settings, ...Object.fromEntries(numbers) });
  const link = settings.link ?? run.stretch;
  const stretch = stretches.find(
    ({ recordingId, markedRun }) => recordingId === link?.recordingId && markedRun === link.markedRun,
  );
  const numberField = (key: NumberKey, label: string, hint: string): ReactElement => (
    <TextField
      label={label}
      hint={hint}
      className="number"
      inputMode="decimal"
      value={typed[key] ?? String(settings[key] ?? '')}
      aria-invalid={error?.issues.some(({ path }) => path[0] === key)}
      onChange={(text) => setTyped({ ...typed, [key]: text })}
    />
  );
  return (
    <Dialog
      title={run.name}
      onClose={() => close()}
      onSubmit={() => data && close(data)}
      actions={<DialogActions action="Apply" onCancel={close} disabled={!data} />}
    >
      <Select
        label="Recorded with"
        value={stretch}
        choices={[
          ...(stretch ? [] : [{ value: undefined, label: 'Choose the EEG' }]),
          ...stretches.map((value) => ({ value, label: stretchTitle(value, startOf(value)) })),
        ]}
        onChange={(chosen) => chosen && setSettings({ ...settings, link: chosen })}
      />
      {stretch?.volumeOnsets.length === 0
        ? numberField(
            'startSeconds',
            'EEG time of the first image (s)',
            'Counted from the first sample of the recording.',
          )
        : numberField(
            'leadVolumes',
            'Marked volumes before the first image',
            'Dummy scans that the scanner marked but did not save. Negative when images come before the first marker. Leave it empty when the counts are equal.',
          )}
      {numberField(
        'dropVolumes',
        'Volumes to drop at the start',
        'Saved dummy scans. They are dropped from the images and the EEG alike.',
      )}
      {numberField(
        'trSeconds',
        'TR (s)',
        run.trSeconds
          ? `Leave it empty for the files' own, ${run.trSeconds} s.`
          : 'The files do not give it.',
      )}
      <TableChoice
        label="Motion estimated elsewhere"
        path={settings.motionFile}
        onChange={(motionFile) => setSettings({ ...settings, motionFile })}
      />
      <TableChoice
        label="Your own confounds"
        path={settings.confoundsFile}
        onChange={(confoundsFile) => setSettings({ ...settings, confoundsFile })}
      />
    </Dialog>
  );
}

function TableChoice({
  label,
  path,
  onChange,
}: {
  label: string;
  path: string | null;
  onChange(path: string | null): void;
}): ReactElement {
  const choose = async (): Promise<void> => {
    const [chosen] = await chooseFiles({
      title: label,
      mode: 'file',
      extensions: ['txt', 'tsv', 'csv', 'par'],
    });
    if (chosen) onChange(chosen);
  };
  return (
    <div className="row">
      <Button onClick={() => void choose()}>{label}…</Button>
      <span className="hint truncate">{path ? fileNameOf(path) : 'A table with a row for each volume'}</span>
      {path && <IconButton icon={X} label={`Clear: ${label}`} onClick={() => onChange(null)} />}
    </div>
  );
}
