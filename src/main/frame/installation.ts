/** Where this copy of Interictal keeps its own files, in a checkout, an npm package or a desktop bundle. */
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { provideKernels } from '../../core/kernels/kernel.ts';

function findRoot(folder: string): string {
  if (existsSync(join(folder, 'package.json'))) return folder;
  if (dirname(folder) === folder) throw new Error('The installation has no package.json.');
  return findRoot(dirname(folder));
}

const ROOT = findRoot(import.meta.dirname);

export function installedPath(...parts: string[]): string {
  return join(ROOT, ...parts);
}

/** The same place outside a desktop bundle's archive, from which a worker thread cannot import modules. */
export function unpackedPath(...parts: string[]): string {
  return join(ROOT.replace(/\.asar$/, '.asar.unpacked'), ...parts);
}

/** Each thread calls this once, before any analysis. */
export function loadKernelsFromInstallation(): void {
  provideKernels((name) => readFileSync(installedPath('out', 'kernels', `${name}.wasm`)));
}
