import type { MenuItemConstructorOptions } from 'electron';
import type { MenuCommand } from '../../../shared/api/bridge.ts';

export function menuTemplate(send: (command: MenuCommand) => void): MenuItemConstructorOptions[] {
  const isMac = process.platform === 'darwin';
  const item = (label: string, command: MenuCommand): MenuItemConstructorOptions => ({
    label,
    click: () => send(command),
  });
  return [
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        { ...item('Open a recording…', 'open'), accelerator: 'CmdOrCtrl+O' },
        item('Try the demo study', 'demo'),
        { type: 'separator' },
        item('Preferences…', 'preferences'),
        { role: isMac ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    // No zoom: it would make the calibrated millimetres untrue.
    { label: '&View', submenu: [{ role: 'togglefullscreen' }] },
    {
      role: 'help',
      submenu: [
        item('Keys', 'keys'),
        item('Check this installation', 'doctor'),
        item('About Interictal', 'about'),
      ],
    },
  ];
}
