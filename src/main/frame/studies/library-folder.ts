/** What a library's folder holds, who may write there, and how a backup takes its place. */
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { InputError } from '../../../core/errors.ts';
import { explainFileError } from '../files/file-errors.ts';
import { discard, makeFolder, makePrivate, move, remove } from '../files/operations.ts';
import { databaseCause } from './database-errors.ts';

export const DATABASE_FILE = 'studies.sqlite';
/** Holds a folder for each study, named by its id. */
export const STUDIES_FOLDER = 'studies';
/** Holds one folder, which has the atlas's name. */
export const ATLAS_FOLDER = 'atlas';

/** Where bundles and backups are unpacked and checked. Whatever is left there is rubbish. */
const INCOMING = 'incoming';
/** A backup that is whole and has been accepted, while its parts are moved into place. */
const RESTORING = 'restoring';
const REPLACED = 'replaced';
const LOCK_FILE = 'writer.lock';
/** The names of all that a library's folder comes to hold. */
const OWN_NAME = /^(studies(\.sqlite.*)?|cohorts|atlas|window|incoming|restoring|replaced-.*|writer\.lock)$/;

export class LibraryInUseError extends InputError {}

/**
 * Makes this process the library's one writer, and tidies up after one that was stopped. The system frees
 * SQLite's lock even when the process is killed.
 */
export function lockLibrary(folder: string): { close(): void } {
  let lock: Sqlite.Database | undefined;
  try {
    makeFolder(folder, { isPrivate: true });
    lock = new Sqlite(join(folder, LOCK_FILE), { timeout: 500 });
    lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
    discard(join(folder, INCOMING));
    finishRestoring(folder);
    shutOthersOut(folder);
    return lock;
  } catch (error) {
    lock?.close();
    throw explainLocking(error, folder);
  }
}

/** A folder that also holds other things may be meant for others to read, so there only our own are closed. */
function shutOthersOut(folder: string): void {
  const names = readdirSync(folder);
  const own = names.filter((name) => OWN_NAME.test(name));
  if (own.length === names.length) makePrivate(folder);
  else for (const name of own) makePrivate(join(folder, name));
}

/** A folder in the library's own, made if need be. */
export function ownFolder(folder: string, name: string): string {
  const path = join(folder, name);
  if (!existsSync(path)) {
    makeFolder(path, { isPrivate: true });
    makePrivate(path);
  }
  return path;
}

function explainLocking(error: unknown, folder: string): unknown {
  if (!(error instanceof Sqlite.SqliteError)) return explainFileError(error, 'write', folder);
  if (error.code === 'SQLITE_BUSY') {
    return new LibraryInUseError(
      `${folder}: these studies are open in another Interictal. Use that one, or close it first.`,
    );
  }
  return new InputError(
    `The library in ${folder} cannot be opened: ${databaseCause(error) ?? error.message}.`,
  );
}

/** An empty folder on the library's own disk, from which a rename moves things in at once. */
export function incomingFolder(folder: string): string {
  return ownFolder(ownFolder(folder, INCOMING), `archive-${crypto.randomUUID()}`);
}

/**
 * Puts an unpacked backup in place of the library, whose database must be closed. Returns the folder in which
 * the old one is kept. After the first rename, a restore that is cut short is finished at the next start.
 */
export function replaceLibrary(folder: string, unpacked: string): string {
  for (const name of [REPLACED, STUDIES_FOLDER]) ownFolder(unpacked, name);
  move(unpacked, join(folder, RESTORING));
  return finishRestoring(folder);
}

/** Each step is safe to repeat. A backup that has no atlas leaves the library its own. */
function finishRestoring(folder: string): string {
  const restoring = join(folder, RESTORING);
  const moveIfThere = (from: string, to: string): void => void (existsSync(from) && move(from, to));
  const parts = [
    [STUDIES_FOLDER],
    [ATLAS_FOLDER],
    [DATABASE_FILE, `${DATABASE_FILE}-wal`, `${DATABASE_FILE}-shm`],
  ];
  for (const names of parts.filter(([name]) => existsSync(join(restoring, name)))) {
    for (const name of names) moveIfThere(join(folder, name), join(restoring, REPLACED, name));
    move(join(restoring, names[0]), join(folder, names[0]));
  }
  const kept = join(folder, `${REPLACED}-${new Date().toISOString().replace(/[:.]/g, '-')}`);
  moveIfThere(join(restoring, REPLACED), kept);
  remove(restoring);
  return kept;
}
