import { spawn } from 'node:child_process';

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { win32: 'explorer.exe', darwin: 'open' };

/** Shows an address or a folder with whatever the system uses for it. The user has the path, so failure is quiet. */
export function openWithSystem(target: string): void {
  spawn(OPENERS[process.platform] ?? 'xdg-open', [target], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref();
}
