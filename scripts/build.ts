/** Builds the kernels and the bundles into out/. `--if-stale` skips the work when no source is newer. */
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildKernels, modifiedAt } from './build-kernels.ts';

const ROOT = join(import.meta.dirname, '..');
const STAMP = 'out/.built';

function isStale(): boolean {
  const sources = readdirSync(join(ROOT, 'src'), { recursive: true, encoding: 'utf8' }).map(
    (name) => `src/${name}`,
  );
  const builtAt = modifiedAt(STAMP);
  return [...sources, 'electron.vite.config.ts', 'package.json'].some((path) => modifiedAt(path) > builtAt);
}

if (!process.argv.includes('--if-stale') || isStale()) {
  await buildKernels();
  const { build } = await import('electron-vite');
  process.chdir(ROOT);
  await build({ logLevel: 'warn' });
  writeFileSync(STAMP, '');
}
