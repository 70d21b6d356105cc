import type * as Electron from 'electron';
import { installedPath } from '../../frame/installation.ts';

const EDITING_MENU: Electron.MenuItemConstructorOptions[] = [
  { role: 'cut' },
  { role: 'copy' },
  { role: 'paste' },
  { role: 'selectAll' },
];

/**
 * Electron raises the menu when Alt is let go, unless it saw another key meanwhile, and it does not see one that the
 * page has used. Alt alone still raises it.
 */
function keepMenuDownAfterShortcuts(contents: Electron.WebContents): void {
  let wasShortcut = false;
  contents.on('before-input-event', (event, { type, key, alt, isAutoRepeat }) => {
    if (key !== 'Alt') wasShortcut ||= alt;
    else if (type === 'keyUp' && wasShortcut) event.preventDefault();
    else if (!isAutoRepeat) wasShortcut = false;
  });
}

export function createWindow({
  app,
  BrowserWindow,
  dialog,
  Menu,
}: Pick<typeof Electron, 'app' | 'BrowserWindow' | 'dialog' | 'Menu'>): Electron.BrowserWindow {
  const window = new BrowserWindow({
    width: 1440,
    height: 900,
    // A screen of 1366 × 768 at 125% leaves 1093 × 566 above the taskbar, and at 150% 910 × 464.
    minWidth: 900,
    minHeight: 460,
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
  keepMenuDownAfterShortcuts(window.webContents);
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
