import { cpSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cliJson } from '../../../../support/cli.ts';
import { ROOT, scratchFolder } from '../../../../support/data.ts';

test('a sound installation passes, and no library is made by looking', () => {
  using folder = scratchFolder();
  const { checks } = cliJson('doctor', '--data-dir', folder.file('library'));
  expect(checks.filter(({ passed }) => !passed)).toEqual([]);
  expect(checks.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['Kernels', 'Workers', 'SQLite', 'Fonts', 'WebGL', 'Spectrum']),
  );
  expect(readdirSync(folder.path)).toEqual([]);
});

test('a missing kernel and a library that cannot be made fail their own checks, with exit 1', () => {
  using folder = scratchFolder();
  for (const name of ['package.json', 'bin', 'out/main', 'out/kernels'])
    cpSync(join(ROOT, name), folder.file(name), { recursive: true });
  for (const name of ['node_modules', 'out/renderer'])
    symlinkSync(join(ROOT, name), folder.file(name), 'junction');
  rmSync(folder.file('out/kernels/signals.wasm'));
  writeFileSync(folder.file('file'), '');
  const words = [
    folder.file('bin/interictal.js'),
    'doctor',
    '--json',
    '--data-dir',
    folder.file('file', 'library'),
  ];
  const { status, stdout } = spawnSync(process.execPath, words, { encoding: 'utf8' });
  const failed = JSON.parse(stdout).checks.filter(({ passed }) => !passed);
  expect([status, ...failed.map(({ name }) => name)]).toEqual([
    1,
    'Kernels',
    'Workers',
    'Library folder',
    'Filter',
    'Matched filter',
  ]);
  expect(failed[0].detail).toContain('signals');
});
