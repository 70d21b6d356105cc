/** Starts the real application and gives its window, for browser tests, benchmarks and screenshots. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { _electron, type Browser, chromium, type Page } from '@playwright/test';
import { findChromium } from './chromium.ts';
import { LAUNCHER } from './cli.ts';
import { ROOT } from './data.ts';

/** The first pass is off unless a test asks for it, since its proposals would arrive at any moment. */
export const withFirstPass = (isOn = false) => ({
  ...process.env,
  INTERICTAL_FIRST_PASS: isOn ? 'on' : 'off',
});

export function launchChromium() {
  const executablePath = findChromium();
  if (!executablePath)
    throw new Error('No Chromium was found. Install it, or set INTERICTAL_CHROMIUM to its path.');
  return chromium.launch({ executablePath, args: ['--disable-quic', '--enable-unsafe-swiftshader'] });
}

/** The binary, where Electron has already fetched it. Asking the package itself would start a download. */
export function findElectron() {
  const note = join(ROOT, 'node_modules/electron/path.txt');
  const binary = existsSync(note) && join(ROOT, 'node_modules/electron/dist', readFileSync(note, 'utf8'));
  return binary && existsSync(binary) ? binary : undefined;
}

export async function startServer(dataFolder: string, file?: string, launcher = LAUNCHER, env = process.env) {
  const args = [launcher, ...(file ? [file] : []), '--browser', '--no-open', '--data-dir', dataFolder];
  const child = spawn(process.execPath, args, {
    stdio: ['ignore', 'pipe', 'inherit'],
    env: { ...withFirstPass(), ...env },
  });
  const exited = once(child, 'exit');
  const line = await Promise.race([once(createInterface(child.stdout), 'line'), exited.then(() => null)]);
  if (!line) throw new Error('Interictal did not start.');
  const stop = async (signal: NodeJS.Signals = 'SIGTERM') => void (child.kill(signal), await exited);
  return { url: JSON.parse(line[0]).url as string, pid: child.pid!, stop };
}

export interface WindowOptions {
  /** Opened as if named on the command line. */
  file?: string;
  runsFirstPass?: boolean;
  viewport?: { width: number; height: number };
  /** Called before anything loads. */
  watch?(page: Page): void;
}

export interface AppWindow {
  page: Page;
  /** Answers the file dialog that `trigger` opens. */
  choose(path: string, trigger: () => Promise<unknown>): Promise<void>;
  quit(): Promise<void>;
}

export async function openInBrowser(
  browser: Browser,
  dataFolder: string,
  options: WindowOptions = {},
): Promise<AppWindow> {
  const server = await startServer(dataFolder, options.file, LAUNCHER, withFirstPass(options.runsFirstPass));
  const context = await browser.newContext({ viewport: options.viewport ?? { width: 1366, height: 768 } });
  const page = await context.newPage();
  options.watch?.(page);
  await page.goto(server.url);
  return {
    page,
    async choose(path, trigger) {
      await trigger();
      await page.getByLabel('Name or path').fill(path);
      await page.getByLabel('Name or path').press('Enter');
    },
    async quit() {
      await context.close();
      await server.stop();
    },
  };
}

export async function openInElectron(dataFolder: string, options: WindowOptions = {}): Promise<AppWindow> {
  const args = [ROOT, `--data-dir=${dataFolder}`, ...(options.file ? [options.file] : [])];
  const electron = await _electron.launch({
    executablePath: findElectron(),
    args,
    env: withFirstPass(options.runsFirstPass),
  });
  const page = await electron.firstWindow();
  options.watch?.(page);
  await page.setViewportSize(options.viewport ?? { width: 1366, height: 768 });
  return {
    page,
    async choose(path, trigger) {
      await electron.evaluate(({ dialog }, answer) => {
        dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [answer] });
        dialog.showSaveDialog = async () => ({ canceled: false, filePath: answer });
      }, path);
      await trigger();
    },
    quit: () => electron.close(),
  };
}
