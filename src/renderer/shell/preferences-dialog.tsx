import type { ReactElement } from 'react';
import { sessionApi } from '../../shared/api/session.ts';
import { DISCLAIMER, VERSION } from '../../shared/product.ts';
import { useLoaded } from '../state/api.ts';
import { useNamedReader } from '../state/settings.ts';
import { type Theme, useTheme } from '../state/theme.ts';
import { TIME_CHOICES, useIsElapsed } from '../state/time.ts';
import { Button } from '../ui/button.tsx';
import { Dialog, showDialog } from '../ui/dialog.tsx';
import { type Choice, Select, TextField } from '../ui/fields.tsx';

const THEMES: Choice<Theme>[] = [
  { value: 'system', label: 'As the system' },
  { value: 'light', label: 'Light' },
  { value: 'dark', label: 'Dark' },
];

export function showPreferences(): void {
  void showDialog((close) => <Preferences close={() => close()} />);
}

function Preferences({ close }: { close(): void }): ReactElement {
  const { account, dataFolder } = useLoaded(sessionApi.info, undefined);
  const [reader, setReader] = useNamedReader();
  const [theme, setTheme] = useTheme();
  const [isElapsed, setElapsed] = useIsElapsed();
  const actions = (
    <Button type="submit" variant="primary">
      Done
    </Button>
  );
  return (
    <Dialog title="Preferences" size="small" onClose={close} onSubmit={close} actions={actions}>
      <TextField
        label="Your name"
        value={reader}
        onChange={setReader}
        placeholder={account}
        hint="Goes on the marks and decisions made in this window, and in the audit log. Undo takes back only your own."
      />
      <Select label="Theme" value={theme} choices={THEMES} onChange={setTheme} />
      <Select label="Times in a recording" value={isElapsed} choices={TIME_CHOICES} onChange={setElapsed} />
      <p className="hint">Studies are kept in {dataFolder}</p>
    </Dialog>
  );
}

export function showAbout(): void {
  void showDialog((close) => (
    <Dialog title={`Interictal ${VERSION}`} size="small" onClose={() => close()}>
      <p>A workstation for epilepsy EEG and EEG-fMRI. It works offline: nothing leaves this computer.</p>
      <p>{DISCLAIMER}</p>
      <p className="hint">Free software under the MIT licence.</p>
    </Dialog>
  ));
}
