import type * as Electron from 'electron';
import { installedPath } from '../../frame/installation.ts';

const EDITING_MENU: Electron.MenuItemConstructorOptions[] = [
  { role: 'cut' },
  { role: 'copy' },
  { role: 'paste' },
  { role: 'selectAll' },
];

export function createWindow({
  app,
  BrowserWindow,
  dialog,
  Menu,
}: Pick<typeof Electron, 'app' | 'BrowserWindow' | 'dialog' | 'Menu'>): Electron.BrowserWindow {
  const window = new BrowserWindow({
    width: 1440,
    height: 900,
    minWidth: 1100,
    minHeight: 640,
    show: false,
    autoHideMenuBar: true,
    webPreferences: {
      preload: installedPath('out', 'preload', 'index.cjs'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
      devTools: !app.isPackaged,
    },
  });
  window.once('ready-to-show', () => {
    window.maximize();
    window.show();
  });
  // Electron has no context menu of its own, and a report's history is usually pasted in.
  window.webContents.on('context-menu', (_event, { isEditable }) => {
    if (isEditable) Menu.buildFromTemplate(EDITING_MENU).popup({ window });
  });
  window.webContents.on('render-process-gone', async (_event, { reason }) => {
    if (reason === 'clean-exit' || window.isDestroyed()) return;
    const { response } = await dialog.showMessageBox({
      type: 'error',
      message: `The window stopped (${reason}).`,
      detail: 'Everything that was shown as done is saved.',
      buttons: ['Open it again', 'Quit'],
      cancelId: 1,
    });
    if (response === 0 && !window.isDestroyed()) window.webContents.reload();
    else app.quit();
  });
  return window;
}
