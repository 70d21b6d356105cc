/**
 * Files and folders that last only while something is written. Each is named for its computer and process, and
 * noted in the system's temporary folder, so that any thread, and any later start, can clear it away.
 */
import { existsSync, lstatSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { discard, makeFolder, makePrivate } from './operations.ts';

const COMPUTER = [...hostname()]
  .reduce((hash, letter) => (Math.imul(hash, 31) + letter.codePointAt(0)!) >>> 0, 0)
  .toString(16)
  .padStart(8, '0');
const OWNED = /^\.interictal-([\da-f]{8})-(\d+)-[\da-f-]{36}\.part$/;
/** Version 0.1.0 did not say whose they were. */
const UNOWNED = /^\.interictal-([\da-f-]{36}\.part|[a-zA-Z\d]{6})$/;
/** No write stands still for this long, so it tells the abandoned where their process cannot be asked. */
const ABANDONED_MS = 24 * 3600 * 1000;

const sweptFolders = new Set<string>();

export interface Temporary extends Disposable {
  path: string;
}

function notesFolder(): string {
  return join(tmpdir(), `interictal-unfinished-${process.getuid?.() ?? 'files'}`);
}

/** Tidying is never worth a failure of the work itself. */
function quietly<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** The temporary folder may be everyone's, and another account's notes are not to be trusted. */
function isOwn(folder: string): boolean {
  const stats = lstatSync(folder);
  return stats.isDirectory() && stats.uid === (process.getuid?.() ?? stats.uid);
}

/** A free name in the folder of `path`, which is made if need be. Whatever has that name goes with the scope. */
export function temporaryBeside(path: string): Temporary {
  const folder = dirname(resolve(path));
  makeFolder(folder);
  if (!sweptFolders.has(folder)) sweepFolder(folder);
  const name = `.interictal-${COMPUTER}-${process.pid}-${crypto.randomUUID()}.part`;
  const [temporary, note] = [join(folder, name), join(notesFolder(), name)];
  quietly(() => {
    makeFolder(notesFolder(), { isPrivate: true });
    if (isOwn(notesFolder())) writeFileSync(note, temporary);
  });
  return { path: temporary, [Symbol.dispose]: () => void (discard(temporary) && discard(note)) };
}

/** An empty folder that other accounts cannot read. */
export function temporaryFolderBeside(path: string): Temporary {
  const temporary = temporaryBeside(path);
  try {
    makeFolder(temporary.path, { isPrivate: true });
  } catch (error) {
    temporary[Symbol.dispose]();
    throw error;
  }
  makePrivate(temporary.path);
  return temporary;
}

/** Undefined for one of another computer, and for any other name. */
function processOf(name: string): number | undefined {
  const [, computer, id] = OWNED.exec(name) ?? [];
  return computer === COMPUTER ? Number(id) : undefined;
}

function hasEnded(id: number): boolean {
  try {
    process.kill(id, 0);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

function isOld(path: string): boolean {
  return quietly(() => Date.now() - lstatSync(path).mtimeMs > ABANDONED_MS) ?? false;
}

/** Notes do not outlast a power cut on every system, so a folder is also looked through when it is next written to. */
function sweepFolder(folder: string): void {
  sweptFolders.add(folder);
  for (const name of quietly(() => readdirSync(folder)) ?? []) {
    if (!OWNED.test(name) && !UNOWNED.test(name)) continue;
    const [path, owner] = [join(folder, name), processOf(name)];
    if (owner === undefined ? isOld(path) : hasEnded(owner)) discard(path, { waits: false });
  }
}

function sweepNoted(isDue: (owner: number) => boolean): void {
  const notes = notesFolder();
  for (const name of quietly(() => (isOwn(notes) ? readdirSync(notes) : [])) ?? []) {
    const owner = processOf(name);
    if (owner === undefined || !isDue(owner)) continue;
    quietly(() => {
      const path = readFileSync(join(notes, name), 'utf8');
      // A drive that is away keeps its note for a day.
      const isAway = !existsSync(dirname(path)) && !isOld(join(notes, name));
      if (basename(path) !== name || (!isAway && discard(path))) discard(join(notes, name));
    });
  }
}

/** Removes what processes that were killed left behind. */
export function sweepAbandoned(): void {
  sweepNoted(hasEnded);
}

/** Removes those of every thread of this process, which is about to end. */
export function sweepOwn(): void {
  sweepNoted((owner) => owner === process.pid);
}
