import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startDesktopHost } from '../../../../../src/main/entry/desktop/desktop-host.ts';
import { IPC_PUSH } from '../../../../../src/shared/api/bridge.ts';
import { ROOT, scratchFolder } from '../../../../support/data.ts';
import { fakeElectron } from '../../../../support/fake-electron.ts';

const PAGE = 'interictal://window/';
const argumentsOf = (mock) => mock.mock.lastCall;
const event = (details = {}) => ({ preventDefault: vi.fn(), ...details });

async function launch({
  words = [],
  beforeReady = (_fake, _folder) => {},
  beforeStart = (_folder) => {},
  ...options
} = {}) {
  const folder = scratchFolder();
  const fake = fakeElectron(options);
  const { electron, webContents } = fake;
  beforeStart(folder);
  const started = startDesktopHost(electron, [
    'interictal',
    `--data-dir=${folder.file('library')}`,
    ...words,
  ]);
  beforeReady(fake, folder);
  fake.becomeReady();
  await started;
  const quit = async () => {
    if (electron.app.emit('will-quit', event()))
      await vi.waitFor(() => expect(electron.app.exit).toHaveBeenCalledWith(0), 10_000);
  };
  onTestFinished(async () => {
    await quit();
    folder[Symbol.dispose]();
  });
  const own = { sender: webContents, senderFrame: { url: PAGE, parent: null } };
  const call = async (name: string, input?: unknown, from = {}) =>
    argumentsOf(electron.ipcMain.handle)[1]({ ...own, ...from }, name, input);
  return { ...fake, folder, call };
}

test('the window is sandboxed and isolated, with a preload of one CommonJS file', async () => {
  const { electron, window } = await launch();
  expect(electron.dialog.showErrorBox).not.toHaveBeenCalled();
  const [{ webPreferences }] = argumentsOf(electron.BrowserWindow);
  expect(webPreferences).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
    devTools: false,
  });
  expect(readFileSync(webPreferences.preload, 'utf8').match(/\b(require\([^)]*\)|import\b)/g)).toEqual([
    'require("electron")',
  ]);
  expect(window.loadURL).toHaveBeenCalledWith(PAGE);
});

test("only the window's own page may call", async () => {
  const { call } = await launch();
  expect(await call('session.info')).toMatchObject({ value: { host: 'desktop' } });
  for (const from of [
    { sender: {} },
    { senderFrame: null },
    { senderFrame: { url: 'about:blank', parent: null } },
    { senderFrame: { url: PAGE, parent: {} } },
  ]) {
    await expect(call('session.info', undefined, from)).rejects.toThrow(/Only the Interictal window/);
  }
});

test("the renderer's files are served under the content policy, and nothing else is", async () => {
  const { electron } = await launch();
  const [, serve] = argumentsOf(electron.protocol.handle);
  const page = await serve({ url: PAGE });
  expect(page.headers.get('Content-Security-Policy')).toContain("default-src 'none'");
  expect(await page.text()).toBe(readFileSync(join(ROOT, 'out/renderer/index.html'), 'utf8'));
  expect((await serve({ url: `${PAGE}../main/cli.js` })).status).toBe(404);
});

test('requests, permissions, dictionaries, new windows and other pages are refused, but a reload is not', async () => {
  const { defaultSession, webContents } = await launch();
  const decide = vi.fn();
  for (const url of ['https://example.invalid/', 'file:///a.edf', `${PAGE}icon.svg`])
    argumentsOf(defaultSession.webRequest.onBeforeRequest)[0]({ url }, decide);
  argumentsOf(defaultSession.setPermissionRequestHandler)[0](webContents, 'media', decide);
  expect(decide.mock.calls.flat()).toEqual([{ cancel: true }, { cancel: true }, { cancel: false }, false]);
  expect(defaultSession.setSpellCheckerLanguages).toHaveBeenCalledWith([]);
  expect(argumentsOf(webContents.setWindowOpenHandler)[0]()).toEqual({ action: 'deny' });

  const navigations = ['file:///dropped.edf', PAGE].map((url) => event({ url, isMainFrame: true }));
  for (const navigation of navigations) webContents.emit('will-frame-navigate', navigation);
  expect(navigations.map(({ preventDefault }) => preventDefault.mock.calls.length)).toEqual([1, 0]);
});

test('files arrive from the command line, from macOS before ready, and from a second instance', async () => {
  const [named, addressed] = [join(ROOT, 'a.edf'), join(ROOT, 'b c.edf')];
  const { electron, window, call } = await launch({
    isPackaged: false,
    words: ['--no-sandbox', ROOT, named, pathToFileURL(addressed).href],
    beforeReady: (fake) => fake.electron.app.emit('open-file', event(), 'early.edf'),
  });
  electron.app.emit('second-instance', event(), [], '', { files: ['second.edf'] });
  electron.app.emit('second-instance', event(), [], '', null);
  expect(await call('session.takeOpenRequests')).toEqual({
    value: [named, addressed, 'early.edf', 'second.edf'],
  });
  expect(window.restore).toHaveBeenCalled();
});

test('a second instance on the same library hands over and opens nothing', async () => {
  const { electron, folder } = await launch({ isFirstInstance: false });
  expect(electron.app.setPath).toHaveBeenCalledWith('userData', folder.file('library', 'window'));
  expect(electron.app.quit).toHaveBeenCalled();
  expect(electron.BrowserWindow).not.toHaveBeenCalled();
});

test('a library that cannot be opened is explained, and the process ends', async () => {
  const { electron } = await launch({ beforeStart: (folder) => writeFileSync(folder.file('library'), '') });
  expect(argumentsOf(electron.dialog.showErrorBox)[1]).toMatch(/library/);
  expect(electron.app.exit).toHaveBeenCalledWith(2);
});

test('a saved name gets its ending, and replacing that file is asked about', async () => {
  const { electron, folder, call } = await launch();
  const save = () => call('files.choose', { title: 'Export', mode: 'save', extensions: ['edf'] });
  vi.mocked(electron.dialog.showSaveDialog).mockResolvedValue({
    canceled: false,
    filePath: folder.file('night'),
  });
  expect(await save()).toEqual({ value: [folder.file('night.edf')] });
  writeFileSync(folder.file('night.edf'), '');
  vi.mocked(electron.dialog.showMessageBox).mockResolvedValue({ response: 0, checkboxChecked: false });
  expect(await save()).toEqual({ value: [] });
});

test('a menu command reaches the window, and a window that crashed can be opened again', async () => {
  const { electron, webContents } = await launch();
  const [menus] = argumentsOf(electron.Menu.buildFromTemplate);
  menus.find(({ label }) => label === '&File').submenu[0].click();
  expect(webContents.send).toHaveBeenCalledWith(IPC_PUSH, { type: 'menu', command: 'open' });

  vi.mocked(electron.dialog.showMessageBox).mockResolvedValue({ response: 0, checkboxChecked: false });
  webContents.emit('render-process-gone', event(), { reason: 'oom' });
  await vi.waitFor(() => expect(webContents.reload).toHaveBeenCalled());
});

test('a dialog starts where the last of its kind ended, and else where the last of any did', async () => {
  const {
    electron: { dialog },
    folder,
    call,
  } = await launch();
  vi.mocked(dialog.showOpenDialog).mockResolvedValue({
    canceled: false,
    filePaths: [folder.file('share', 'a.edf')],
  });
  vi.mocked(dialog.showSaveDialog).mockResolvedValue({
    canceled: false,
    filePath: folder.file('letters', 'a.pdf'),
  });
  for (let round = 0; round < 2; round++) {
    await call('files.choose', { title: 'Open', mode: 'file', extensions: ['edf'] });
    await call('files.choose', { title: 'Save', mode: 'save', extensions: ['pdf'], suggestedName: 'b.pdf' });
  }
  const starts = (shown) => shown.mock.calls.map(([, { defaultPath }]) => defaultPath);
  expect(starts(dialog.showOpenDialog)).toEqual([undefined, folder.file('share')]);
  expect(starts(dialog.showSaveDialog)).toEqual([
    folder.file('share', 'b.pdf'),
    folder.file('letters', 'b.pdf'),
  ]);
});

test('the window fits a small screen at 125%, and Alt raises the menu only when pressed alone', async () => {
  const { electron, webContents } = await launch();
  const [{ minWidth, minHeight }] = argumentsOf(electron.BrowserWindow);
  expect([minWidth <= 1366 / 1.25, minHeight <= 768 / 1.25 - 48]).toEqual([true, true]);
  const reachesMenu = (...keys) => {
    for (const key of ['Alt', ...keys])
      webContents.emit('before-input-event', event(), { type: 'keyDown', key, alt: true });
    const release = event();
    webContents.emit('before-input-event', release, { type: 'keyUp', key: 'Alt', alt: false });
    return release.preventDefault.mock.calls.length === 0;
  };
  expect([reachesMenu('2'), reachesMenu()]).toEqual([false, true]);
});
