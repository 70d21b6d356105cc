import { useEffect } from 'react';
import type { MenuCommand } from '../../shared/api/bridge.ts';
import { chooseAndOpen, openDropped, openRequestedFiles } from '../library/open.ts';
import { openNextStudy } from '../workspaces/studies/open-study.ts';
import { bridge } from '../state/bridge.ts';
import { useKeys } from '../state/keys.ts';
import { goTo } from '../state/place.ts';
import { showError } from '../ui/toast.tsx';
import { showDoctor } from './doctor-dialog.tsx';
import { showKeys } from './keys-dialog.tsx';
import { showAbout, showPreferences } from './preferences-dialog.tsx';
import { openDemo } from '../library/start-buttons.tsx';
import { WORKSPACES } from './workspaces.ts';

const MENU: Record<MenuCommand, () => unknown> = {
  open: chooseAndOpen,
  demo: openDemo,
  preferences: showPreferences,
  keys: showKeys,
  doctor: showDoctor,
  about: showAbout,
};

bridge.listen((push) => {
  if (push.type === 'menu') MENU[push.command]();
  if (push.type === 'problem') showError(push.message);
  if (push.type === 'changed' && push.topics.includes('session')) void openRequestedFiles();
});

/** What works everywhere: the global keys and dropped files. */
export function useShellCommands(): void {
  useKeys('Everywhere', [
    { keys: ['Ctrl+O'], label: 'Open a recording', run: () => void chooseAndOpen() },
    {
      keys: WORKSPACES.map((_, index) => `Alt+${index + 1}`),
      label: 'Go to a workspace',
      run: (key) => goTo(WORKSPACES[Number(key.at(-1)) - 1].id),
    },
    { keys: ['Alt+N'], label: 'Open the next study of the work list', run: () => void openNextStudy() },
    { keys: ['?'], label: 'List the keys', run: showKeys },
  ]);
  useEffect(() => {
    const stop = new AbortController();
    const drop = (event: DragEvent): void => {
      event.preventDefault();
      if (event.dataTransfer) void openDropped(event.dataTransfer);
    };
    window.addEventListener('dragover', (event) => event.preventDefault(), { signal: stop.signal });
    window.addEventListener('drop', drop, { signal: stop.signal });
    return () => stop.abort();
  }, []);
}
