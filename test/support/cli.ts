import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from './data.ts';

export const LAUNCHER = join(ROOT, 'bin/interictal.js');

/** Runs the built command line. */
export function cli(...args: string[]) {
  return spawnSync(process.execPath, [LAUNCHER, ...args], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    timeout: 300_000,
  });
}

/** Runs a command that should succeed, and gives its JSON. */
export function cliJson(...args: string[]) {
  const { status, stdout, stderr } = cli(...args, '--json');
  if (status !== 0) throw new Error(`interictal ${args.join(' ')} exited with ${status}: ${stderr}`);
  return JSON.parse(stdout);
}
