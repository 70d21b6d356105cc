/** What every `*.bench.ts` shares: timing whole commands, running Python peers, and printing figures. */
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../support/data.ts';
import '../support/kernels.ts';

const PYTHON = process.env.INTERICTAL_PYTHON ?? '/usr/bin/python3';
const GNU_TIME = '/usr/bin/time';

/** Large generated inputs are kept here between runs. */
export function benchFile(name: string) {
  const folder = process.env.INTERICTAL_BENCH_DIR ?? join(tmpdir(), 'interictal-bench');
  mkdirSync(folder, { recursive: true });
  return join(folder, name);
}

/** Runs a command to its end. Memory and processor time need GNU time, and are NaN without it. */
export function timed(command: string, args: string[], env = process.env) {
  const usage = benchFile(`usage-${process.pid}.txt`);
  const metered = process.platform === 'linux' && existsSync(GNU_TIME);
  const [program, ...words] = [
    ...(metered ? [GNU_TIME, '-f', '%M %U %S', '-o', usage] : []),
    command,
    ...args,
  ];
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(program, words, { encoding: 'utf8', maxBuffer: 2 ** 30, env });
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed:\n${stderr}`);
  const [kilobytes, user, system] = metered
    ? readFileSync(usage, 'utf8').split(' ').map(Number)
    : [NaN, NaN, NaN];
  return { seconds, cpuSeconds: user + system, peakMb: kilobytes / 1024, json: () => JSON.parse(stdout) };
}

export function interictal(...args: string[]) {
  return timed(process.execPath, [join(ROOT, 'bin/interictal.js'), ...args, '--json']);
}

/** Runs a script of `peers/`, which prints one JSON value. */
export function peer(script: string, ...args: string[]) {
  return timed(PYTHON, [join(import.meta.dirname, 'peers', script), ...args]);
}

/** The quickest of some runs of a peer in one Python, timed after its imports. The memory is that of the process. */
export function warmPeer(runs: number, script: string, ...args: string[]): Timing {
  const whole = peer('warm.py', String(runs), join(import.meta.dirname, 'peers', script), ...args);
  const { seconds, cpuSeconds, printed } = whole.json();
  return { seconds, cpuSeconds, peakMb: whole.peakMb, json: () => JSON.parse(printed) };
}

export const hasPeers = () => spawnSync(PYTHON, ['-c', 'import mne, scipy']).status === 0;

/** Prints one figure. A missed target makes the run exit with 1. */
export function figure(
  name: string,
  value: number,
  unit = '',
  target: { atLeast?: number; atMost?: number } = {},
) {
  const { atLeast = -Infinity, atMost = Infinity } = target;
  const goals = [atLeast > -Infinity && `≥ ${atLeast}`, atMost < Infinity && `≤ ${atMost}`].filter(Boolean);
  const met = value >= atLeast && value <= atMost;
  if (goals.length > 0 && !met) process.exitCode = 1;
  const verdict = goals.length > 0 ? `${met ? 'met' : 'MISSED'} (${goals.join(', ')})` : '';
  console.log(`  ${name.padEnd(76)} ${`${Number(value.toPrecision(4))} ${unit}`.padEnd(14)} ${verdict}`);
}

export type Timing = ReturnType<typeof timed>;

/** Prints what a command cost. */
export function cost(name: string, run: Timing, most: { seconds?: number; megabytes?: number } = {}) {
  figure(name, run.seconds, 's', { atMost: most.seconds });
  figure('  processor time', run.cpuSeconds, 's');
  figure('  peak memory', run.peakMb, 'MB', { atMost: most.megabytes });
  return run;
}
