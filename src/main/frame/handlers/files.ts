import { existsSync, readdirSync, type Stats, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve, sep } from 'node:path';
import { filesApi, type FolderEntry, type FolderListing } from '../../../shared/api/files.ts';
import { writeAtomically } from '../files/atomic.ts';
import { handle } from './handler.ts';

function statOrNothing(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

function entriesOf(folder: string): FolderEntry[] {
  const byName = new Intl.Collator('en', { numeric: true }).compare;
  return readdirSync(folder)
    .filter((name) => !name.startsWith('.'))
    .flatMap((name) => {
      const path = join(folder, name);
      const stats = statOrNothing(path);
      return stats ? [{ name, path, isFolder: stats.isDirectory(), bytes: stats.size }] : [];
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

export default [
  handle(filesApi.choose, (choice, { host }) => host.chooseFiles?.(choice) ?? []),

  handle(filesApi.list, (request) => {
    const path = request.path && existsSync(request.path) ? resolve(request.path) : homedir();
    const parent = dirname(path) === path ? null : dirname(path);
    return { path, parent, entries: entriesOf(path), places: places() };
  }),

  handle(filesApi.resolve, ({ folder, typed }) => {
    // Windows Explorer's "Copy as path" adds quotes.
    const bare = typed.trim().replace(/^"(.*)"$/, '$1');
    const path = resolve(folder, bare.startsWith(`~${sep}`) ? join(homedir(), bare.slice(2)) : bare);
    const stats = statOrNothing(path);
    return {
      path,
      folder: dirname(path),
      kind: stats ? (stats.isDirectory() ? 'folder' : 'file') : 'missing',
    } as const;
  }),

  handle(filesApi.write, ({ path, content }) => writeAtomically(path, content)),
  handle(filesApi.reveal, ({ path }, { host }) => host.reveal(path)),
];
