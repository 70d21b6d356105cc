/** The Electron host. Electron is passed in, so that the wiring can be tested against a fake. */
import type * as Electron from 'electron';
import { IPC_CALL, IPC_PUSH, type Push } from '../../../shared/api/bridge.ts';
import { type Application, startApplication } from '../application.ts';
import { explain } from '../../frame/failures.ts';
import { makeFolder } from '../../frame/files/operations.ts';
import { ownFolder } from '../../frame/studies/library-folder.ts';
import { readArguments } from './arguments.ts';
import { confine, PAGE, serveWindowFiles } from './confinement.ts';
import { chooseWithSystemDialog } from './dialogs.ts';
import { menuTemplate } from './menu.ts';
import { createWindow } from './window.ts';

export type Desktop = Pick<
  typeof Electron,
  'app' | 'BrowserWindow' | 'dialog' | 'ipcMain' | 'Menu' | 'protocol' | 'session' | 'shell'
>;

/** The launcher tries the browser host after a fault, but not after a refusal, which it would meet there too. */
const EXIT_FAULT = 1;
const EXIT_REFUSED = 2;

/** A failure is shown and ends the process, which would otherwise stay on unseen and hold the library. */
export async function startDesktopHost(electron: Desktop, argv: string[]): Promise<void> {
  try {
    await start(electron, argv);
  } catch (error) {
    const { kind, message } = explain(error);
    // Before `ready`, Linux shows no dialog.
    await electron.app.whenReady();
    electron.dialog.showErrorBox('Interictal cannot start', message);
    electron.app.exit(kind === 'input' ? EXIT_REFUSED : EXIT_FAULT);
  }
}

/** Electron allows one instance for each `userData` folder, and its own would be in the roaming profile. */
function isFirstInstance(app: Electron.App, dataFolder: string, files: string[]): boolean {
  makeFolder(dataFolder, { isPrivate: true });
  app.setPath('userData', ownFolder(dataFolder, 'window'));
  return app.requestSingleInstanceLock({ files });
}

async function start(electron: Desktop, argv: string[]): Promise<void> {
  const { app, dialog, ipcMain, Menu, protocol, shell } = electron;
  const { dataFolder, files } = readArguments(argv, app.isPackaged);
  if (!isFirstInstance(app, dataFolder, files)) return app.quit();
  confine(app, protocol);

  let window: Electron.BrowserWindow | undefined = undefined;
  const push = (message: Push): void => {
    if (window && !window.isDestroyed()) window.webContents.send(IPC_PUSH, message);
  };
  const application = startApplication(dataFolder, {
    kind: 'desktop',
    push,
    chooseFiles: (choice) => chooseWithSystemDialog(dialog, window!, choice),
    reveal: (path) => shell.showItemInFolder(path),
  });
  for (const path of files) application.requestOpen(path);
  followLifecycle(app, application, () => window);

  await app.whenReady();
  serveWindowFiles(protocol, electron.session.defaultSession);
  ipcMain.handle(IPC_CALL, ({ sender, senderFrame }, name: string, input: unknown, reader: unknown) => {
    const isOwnPage =
      sender === window?.webContents && senderFrame?.parent === null && senderFrame.url.startsWith(PAGE);
    if (!isOwnPage) throw new Error('Only the Interictal window may call.');
    return application.call(name, input, typeof reader === 'string' ? reader : undefined);
  });
  Menu.setApplicationMenu(Menu.buildFromTemplate(menuTemplate((command) => push({ type: 'menu', command }))));
  window = createWindow(electron);
  await window.loadURL(PAGE).catch((error: unknown) => {
    // Closing the window while it loads is no failure.
    if (!window.isDestroyed()) throw error;
  });
}

/** Must be called before `ready`, since macOS may send `open-file` that early. */
function followLifecycle(
  app: Electron.App,
  application: Application,
  windowIfAny: () => Electron.BrowserWindow | undefined,
): void {
  const open = (paths: readonly string[]): void => {
    for (const path of paths) application.requestOpen(path);
    const window = windowIfAny();
    if (!window || window.isDestroyed()) return;
    if (window.isMinimized()) window.restore();
    window.focus();
  };
  app.on('open-file', (event, path) => {
    event.preventDefault();
    open([path]);
  });
  app.on('second-instance', (_event, _argv, _folder, data) =>
    open((data as { files?: string[] } | null)?.files ?? []),
  );
  app.on('window-all-closed', () => app.quit());
  app.once('will-quit', (event) => {
    event.preventDefault();
    void application.close().finally(() => app.exit(0));
  });
}
