import { writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { ROOT, scratchFolder } from '../support/data.ts';
import { expectWorkingProduct, run } from './installed.ts';

const QUIETLY = ['--no-audit', '--no-fund', '--prefer-offline'];
/** Git sees only what is committed. */
const GIT_URL = `git+${pathToFileURL(ROOT).href}#${run('git', ['rev-parse', 'HEAD'], ROOT).trim()}`;

function installGlobally(spec: string, folder) {
  run('npm', ['install', '--global', '--prefix', folder.file('global'), ...QUIETLY, spec], folder.path);
  return [folder.file('global', 'bin', 'interictal')];
}

// The commands below are started as a POSIX shell would start them.
describe.skipIf(process.platform === 'win32')(
  `with the system's Node ${run('node', ['--version'], ROOT).trim()}`,
  () => {
    test('a tarball from npm pack holds no sources, and works when installed globally', async () => {
      using folder = scratchFolder();
      const output = run('npm', ['pack', '--json', '--pack-destination', folder.path], ROOT);
      const [{ filename, files }] = JSON.parse(output.slice(output.indexOf('[\n')));
      expect(
        files
          .map(({ path }) => path)
          .filter((path) => !/^(bin\/|out\/|resources\/|package.json|README|LICENSE)/.test(path)),
      ).toEqual([]);
      await expectWorkingProduct(installGlobally(folder.file(filename), folder), folder);
    });

    test('a git URL works when installed into a project', async () => {
      using folder = scratchFolder();
      writeFileSync(folder.file('package.json'), '{}');
      run('npm', ['install', ...QUIETLY, GIT_URL], folder.path);
      await expectWorkingProduct([folder.file('node_modules', '.bin', 'interictal')], folder);
    });

    test('a git URL works when installed globally', async () => {
      using folder = scratchFolder();
      await expectWorkingProduct(installGlobally(GIT_URL, folder), folder);
    });
  },
);
