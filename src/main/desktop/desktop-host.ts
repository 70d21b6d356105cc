/** The Electron host. Electron is passed in, so that the wiring can be tested against a fake. */
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import type * as Electron from 'electron';
import { IPC_CALL, IPC_PUSH, type Push } from '../../shared/api/bridge.ts';
import { type Application, startApplication } from '../application.ts';
import { explain } from '../failures.ts';
import { installedPath } from '../installation.ts';
import { defaultDataFolder } from '../studies/data-folder.ts';
import { windowFile } from '../window-files.ts';
import { chooseWithSystemDialog } from './dialogs.ts';
import { menuTemplate } from './menu.ts';

export type Desktop = Pick<
  typeof Electron,
  'app' | 'BrowserWindow' | 'dialog' | 'ipcMain' | 'Menu' | 'protocol' | 'session' | 'shell'
>;

const SCHEME = 'interictal';
const PAGE = `${SCHEME}://window/`;
const EXIT_REFUSED = 2;

export async function startDesktopHost(electron: Desktop, argv: string[]): Promise<void> {
  const { app, dialog, ipcMain, Menu, protocol, shell } = electron;
  const { dataFolder, files } = readArguments(argv, app.isPackaged, process.cwd());
  if (!app.requestSingleInstanceLock({ files })) return app.quit();

  let window: Electron.BrowserWindow | undefined = undefined;
  let application: Application;
  const push = (message: Push): void => {
    if (window && !window.isDestroyed()) window.webContents.send(IPC_PUSH, message);
  };
  try {
    application = startApplication(dataFolder, {
      kind: 'desktop',
      push,
      chooseFiles: (choice) => chooseWithSystemDialog(dialog, window!, choice),
      reveal: (path) => shell.showItemInFolder(path),
    });
  } catch (error) {
    await app.whenReady();
    dialog.showErrorBox('Interictal cannot open its studies', explain(error).message);
    return app.exit(EXIT_REFUSED);
  }

  // These must all be in place before `ready`; macOS may send `open-file` that early.
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ]);
  for (const path of files) application.requestOpen(path);
  app.on('open-file', (event, path) => {
    event.preventDefault();
    application.requestOpen(path);
  });
  app.on('second-instance', (_event, _argv, _folder, data) => {
    for (const path of (data as { files: string[] }).files) application.requestOpen(path);
    if (window?.isMinimized()) window.restore();
    window?.focus();
  });
  app.on('window-all-closed', () => app.quit());
  app.once('will-quit', (event) => {
    event.preventDefault();
    void application.close().finally(() => app.exit(0));
  });

  await app.whenReady();
  serveWindowOnly(electron);
  ipcMain.handle(IPC_CALL, (event, name: string, input: unknown) => {
    if (!event.senderFrame?.url.startsWith(PAGE)) throw new Error('Only the Interictal window may call.');
    return application.call(name, input);
  });
  Menu.setApplicationMenu(Menu.buildFromTemplate(menuTemplate((command) => push({ type: 'menu', command }))));
  window = createWindow(electron);
  await window.loadURL(PAGE);
}

function readArguments(
  argv: string[],
  isPackaged: boolean,
  folder: string,
): { dataFolder: string; files: string[] } {
  const { values, positionals } = parseArgs({
    args: argv.slice(1),
    options: { 'data-dir': { type: 'string' } },
    strict: false,
  });
  const given = values['data-dir'];
  return {
    dataFolder: typeof given === 'string' ? resolve(folder, given) : defaultDataFolder(),
    // Unpackaged, the first word is the application's own folder.
    files: positionals.slice(isPackaged ? 0 : 1).map((path) => resolve(folder, path)),
  };
}

/** Serves the renderer's files, and refuses every other request and every permission. */
function serveWindowOnly({ protocol, session: { defaultSession } }: Desktop): void {
  protocol.handle(SCHEME, async ({ url }) => {
    const file = await windowFile(new URL(url).pathname.slice(1));
    return file ? new Response(file.body, { headers: file.headers }) : new Response(null, { status: 404 });
  });
  defaultSession.webRequest.onBeforeRequest(({ url }, decide) =>
    decide({ cancel: ![PAGE, 'blob:', 'data:'].some((start) => url.startsWith(start)) }),
  );
  defaultSession.setPermissionRequestHandler((_contents, _permission, decide) => decide(false));
  defaultSession.setPermissionCheckHandler(() => false);
}

function createWindow({ BrowserWindow }: Desktop): Electron.BrowserWindow {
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
      // The spelling checker would download its dictionaries.
      spellcheck: false,
    },
  });
  window.once('ready-to-show', () => {
    window.maximize();
    window.show();
  });
  window.webContents.on('will-navigate', (event) => event.preventDefault());
  window.webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  return window;
}
