import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { extname, resolve } from 'node:path';
import { InputError } from '../../../core/errors.ts';
import { openWithSystem } from '../browser/system-open.ts';
import { openRecording } from '../../frame/files/open-recording.ts';
import { installedPath } from '../../frame/installation.ts';
import { startHelperEarly } from '../../frame/jobs/helper-threads.ts';
import { defaultDataFolder } from '../../frame/studies/data-folder.ts';
import { ENDING_SIGNALS } from './interruptible.ts';

interface LaunchOptions {
  browser?: boolean;
  open: boolean;
  port?: number;
  dataDir?: string;
}

/** Electron downloads its binary when it is first asked for. */
const DOWNLOAD_TIMEOUT_MS = 180_000;

/** Opens the workstation: in Electron where its binary can be had, otherwise in a browser. */
export async function launch(
  file: string | undefined,
  options: LaunchOptions,
  commands: string[],
): Promise<void> {
  if (file && !extname(file) && !existsSync(file)) {
    throw new InputError(
      `"${file}" is neither a file nor a command. The commands are ${commands.join(', ')}.`,
    );
  }
  if (file) openRecording({ path: file }).close();
  const dataFolder = resolve(options.dataDir ?? defaultDataFolder());
  const files = file ? [resolve(file)] : [];

  if (!options.browser && options.open && options.port === undefined) {
    if (await runElectron([`--data-dir=${dataFolder}`, ...files])) return;
    process.stderr.write(
      'Electron is not available on this computer, so Interictal opens in your browser.\n',
    );
  }
  // It becomes the disk's thread.
  startHelperEarly();
  const { startBrowserHost } = await import('../browser/server.ts');
  const host = await startBrowserHost(dataFolder, options.port);
  for (const path of files) host.application.requestOpen(path);
  for (const signal of ENDING_SIGNALS) {
    process.on(signal, () => void host.close().finally(() => process.exit(0)));
  }
  process.stdout.write(`${JSON.stringify({ url: host.url })}\n`);
  if (options.open) openWithSystem(host.url);
}

/** False when there is no binary, or when the system would not let it start. */
async function runElectron(args: string[]): Promise<boolean> {
  const asked = spawnSync(process.execPath, ['--print', "require('electron')"], {
    cwd: installedPath(),
    encoding: 'utf8',
    timeout: DOWNLOAD_TIMEOUT_MS,
  });
  const binary = asked.status === 0 ? asked.stdout.trim().split('\n').at(-1)! : '';
  if (!existsSync(binary)) return false;
  const { ELECTRON_RUN_AS_NODE: _, ...env } = process.env;
  const electron = spawn(binary, [installedPath(), ...args], { stdio: 'inherit', env });
  const [code] = await once(electron, 'exit').catch(() => [null]);
  // Exit 2 is the application's own refusal, already shown in a dialog; the browser host would meet the same one.
  if (code === 2) process.exitCode = 2;
  return code === 0 || code === 2;
}
