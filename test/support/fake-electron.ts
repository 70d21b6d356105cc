/** As much of Electron as the desktop host uses. Each member's type is checked against electron.d.ts. */
import { EventEmitter } from 'node:events';
import type * as Electron from 'electron';
import { vi } from 'vitest';
import type { Desktop } from '../../src/main/entry/desktop/desktop-host.ts';

/** Checks the members given, and lets the rest be missing. */
const partly = <T>(members: Partial<T>, base: object = {}) => Object.assign(base, members) as T;

export function fakeElectron({ isFirstInstance = true, isPackaged = true } = {}) {
  let isReady = false;
  const ready = Promise.withResolvers<void>();
  /** A call that Electron allows only before `ready`, or only after it. */
  const when = (needsReady: boolean) =>
    vi.fn(() => {
      if (isReady !== needsReady) throw new Error(`Called ${isReady ? 'after' : 'before'} ready.`);
    });

  const app = partly<Electron.App>(
    {
      isPackaged,
      commandLine: partly<Electron.CommandLine>({ appendSwitch: when(false) }),
      setPath: when(false),
      requestSingleInstanceLock: vi.fn(() => isFirstInstance),
      whenReady: () => ready.promise,
      quit: vi.fn(),
      exit: vi.fn(),
    },
    new EventEmitter(),
  );
  const defaultSession = partly<Electron.Session>({
    setSpellCheckerEnabled: vi.fn(),
    setSpellCheckerLanguages: vi.fn(),
    setPermissionRequestHandler: vi.fn(),
    setPermissionCheckHandler: vi.fn(),
    webRequest: partly<Electron.WebRequest>({ onBeforeRequest: vi.fn() }),
  });
  const webContents = partly<Electron.WebContents>(
    { send: vi.fn(), reload: vi.fn(), setWindowOpenHandler: vi.fn() },
    new EventEmitter(),
  );
  const window = partly<Electron.BrowserWindow>(
    {
      webContents,
      loadURL: vi.fn(async () => {}),
      isDestroyed: () => false,
      isMinimized: () => true,
      restore: vi.fn(),
      focus: vi.fn(),
    },
    new EventEmitter(),
  );
  const BrowserWindow = vi.fn(function (_options: Electron.BrowserWindowConstructorOptions) {
    when(true)();
    app.emit('web-contents-created', {}, webContents);
    return window;
  });

  const electron: Desktop = {
    app,
    BrowserWindow: BrowserWindow as unknown as Desktop['BrowserWindow'],
    dialog: partly<Electron.Dialog>({
      showErrorBox: when(true),
      showOpenDialog: vi.fn(),
      showSaveDialog: vi.fn(),
      showMessageBox: vi.fn(),
    }),
    ipcMain: partly<Electron.IpcMain>({ handle: vi.fn() }),
    Menu: partly<Desktop['Menu']>({ buildFromTemplate: vi.fn(), setApplicationMenu: when(true) }),
    protocol: partly<Electron.Protocol>({ registerSchemesAsPrivileged: when(false), handle: when(true) }),
    session: partly<Desktop['session']>({ defaultSession }),
    shell: partly<Electron.Shell>({ showItemInFolder: vi.fn() }),
  };
  const becomeReady = () => {
    isReady = true;
    ready.resolve();
  };
  return { electron, window, webContents, defaultSession, becomeReady };
}
