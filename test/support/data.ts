import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

export const ROOT = resolve(import.meta.dirname, '../..');
const DATA = resolve(ROOT, process.env.INTERICTAL_TEST_DATA ?? '../shared/data');

/** Tests on the public recordings are skipped when the folder is absent. */
export const hasData = existsSync(join(DATA, 'formats'));

export const dataPath = (...parts: string[]) => join(DATA, ...parts);

/** A new folder that goes when the scope ends: `using folder = scratchFolder()`. */
export function scratchFolder() {
  const path = mkdtempSync(join(tmpdir(), 'interictal-'));
  return {
    path,
    file: (...parts: string[]) => join(path, ...parts),
    [Symbol.dispose]: () => rmSync(path, { recursive: true, force: true }),
  };
}
