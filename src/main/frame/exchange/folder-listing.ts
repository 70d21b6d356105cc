/** What the window's own file picker shows. */
import { existsSync, readdirSync, type Stats, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve, sep } from 'node:path';
import type { FolderEntry, FolderListing } from '../../../shared/api/files.ts';

function statOrNothing(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** An EGI recording is a folder, and is chosen as one file. */
function isEntered(path: string, stats: Stats): boolean {
  return stats.isDirectory() && !/\.mff$/i.test(path);
}

function entriesOf(folder: string): FolderEntry[] {
  const byName = new Intl.Collator('en', { numeric: true }).compare;
  return readdirSync(folder)
    .filter((name) => !name.startsWith('.'))
    .flatMap((name) => {
      const path = join(folder, name);
      const stats = statOrNothing(path);
      return stats ? [{ name, path, isFolder: isEntered(path, stats), bytes: stats.size }] : [];
    })
    .sort((a, b) => Number(b.isFolder) - Number(a.isFolder) || byName(a.name, b.name));
}

function places(): FolderListing['places'] {
  const drives = [...'CDEFGHIJKLMNOPQRSTUVWXYZ'].map((letter) => ({
    name: `${letter}:`,
    path: `${letter}:\\`,
  }));
  return [
    { name: 'Home', path: homedir() },
    ...['Desktop', 'Documents', 'Downloads'].map((name) => ({ name, path: join(homedir(), name) })),
    ...(process.platform === 'win32' ? drives : [{ name: 'Computer', path: '/' }]),
  ].filter(({ path }) => existsSync(path));
}

/** The home folder stands in for one that is not there. */
export function listFolder(wanted: string): FolderListing {
  const path = wanted && existsSync(wanted) ? resolve(wanted) : homedir();
  const parent = dirname(path) === path ? null : dirname(path);
  return { path, parent, entries: entriesOf(path), places: places() };
}

export function resolveTyped(
  folder: string,
  typed: string,
): { path: string; folder: string; kind: 'file' | 'folder' | 'missing' } {
  // Windows Explorer's "Copy as path" adds quotes.
  const bare = typed.trim().replace(/^"(.*)"$/, '$1');
  const path = resolve(folder, bare.startsWith(`~${sep}`) ? join(homedir(), bare.slice(2)) : bare);
  const stats = statOrNothing(path);
  return {
    path,
    folder: dirname(path),
    kind: stats ? (isEntered(path, stats) ? 'folder' : 'file') : 'missing',
  };
}
