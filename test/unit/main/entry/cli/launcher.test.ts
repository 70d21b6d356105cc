import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { LAUNCHER } from '../../../../support/cli.ts';
import { scratchFolder } from '../../../../support/data.ts';

test.skipIf(process.platform === 'win32').each([
  ['win32', 'node.exe'],
  ['linux', 'node'],
])('on %s an older Node hands over to the bundled %s', (platform, expected) => {
  using folder = scratchFolder();
  const files = {
    'package.json': '{"type": "module"}',
    'out/main/cli.js': '',
    'node_modules/node/package.json': '{}',
    'node_modules/node/bin/node': '#!/bin/sh\necho node',
    'node_modules/node/bin/node.exe': '#!/bin/sh\necho node.exe',
    'older.cjs': `Object.defineProperties(process, { platform: { value: '${platform}' }, versions: { value: { node: '20' } } })`,
  };
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(folder.file(name)), { recursive: true });
    writeFileSync(folder.file(name), content, { mode: 0o755 });
  }
  cpSync(LAUNCHER, folder.file('bin/interictal.js'));
  const words = ['--require', folder.file('older.cjs'), folder.file('bin/interictal.js')];
  expect(spawnSync(process.execPath, words, { encoding: 'utf8' }).stdout.trim()).toBe(expected);
});
