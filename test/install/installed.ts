import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { delimiter } from 'node:path';
import { createInterface } from 'node:readline';
import { expect } from 'vitest';
import { writeDicomSeries } from '../support/dicom.ts';
import { smallRun } from '../support/fmri.ts';
import { LABELS, mffFiles, workbookBytes, writeFiles } from '../support/vendor-files.ts';
import { launchChromium } from '../support/window.ts';

/** A user's environment: the system's own Node, and nothing that npm or this checkout added. */
export const USER_ENV = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) =>
        !/^(npm_|NODE$|NODE_(ENV|PATH|OPTIONS)|INIT_CWD|VITEST)/i.test(name) ||
        name.startsWith('NPM_CONFIG_'),
    ),
  ),
  PATH: process.env
    .PATH!.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter),
};

export function run(command: string, args: string[], cwd: string) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd,
    env: USER_ENV,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (status !== 0)
    throw new Error(`${command} ${args.join(' ')} failed: ${error?.message ?? ''}\n${stderr}`);
  return stdout;
}

/** Uses the workers, the kernels, the healthy reference, the charts, the fonts, the DICOM converter, the readers that load late, SQLite and the window. */
export async function expectWorkingProduct([program, ...words]: string[], folder) {
  const interictal = (...args: string[]) =>
    JSON.parse(run(program, [...words, ...args, '--json'], folder.path));
  const { files } = interictal('demo', '--out', 'demo');
  const recording = files
    .map((file) => file.path ?? file)
    .find((path) => /routine.*\.(edf|vhdr)$/.test(path));
  expect(interictal('spikes', recording, '--threads', '2').events.length).toBeGreaterThan(0);
  expect(interictal('alpha', recording).probabilityOfNormality).toBeGreaterThanOrEqual(0);
  expect(
    interictal('report', recording, '--with', 'background', '--out', 'report.pdf').pages,
  ).toBeGreaterThan(0);
  expect(readFileSync(folder.file('report.pdf'), 'latin1')).toContain('Roboto');
  writeDicomSeries(folder.file('cd'), smallRun({ volumes: 3 }));
  expect(interictal('images', 'cd').series).toMatchObject([{ kind: 'bold', shape: [22, 26, 18, 3] }]);
  const workbook = workbookBytes([
    ['Elapsed', 'Duration', 'Label'],
    [13 / 86_400, 2, 'spike'],
  ]);
  writeFiles(folder.path, { ...mffFiles(), 'marks.xlsx': workbook });
  expect(interictal('info', 'odd.mff').channels.map(({ label }) => label)).toEqual(LABELS);
  expect(interictal('events', 'marks.xlsx').events).toEqual([{ onset: 13, duration: 2, label: 'spike' }]);
  expect(interictal('doctor', '--data-dir', 'library').checks.filter(({ passed }) => !passed)).toEqual([]);

  const args = [...words, recording, '--browser', '--no-open', '--data-dir', 'library'];
  const server = spawn(program, args, {
    cwd: folder.path,
    env: USER_ENV,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(server, 'exit');
  const browser = await launchChromium();
  try {
    const [line] = await Promise.race([once(createInterface(server.stdout), 'line'), exited]);
    const page = await browser.newPage();
    await page.goto(JSON.parse(line).url);
    await page.getByRole('img', { name: /^EEG from 0:00:00/ }).waitFor({ timeout: 120_000 });
  } finally {
    await browser.close();
    server.kill();
    await exited;
  }
}
