/** Making, moving and removing files, in ways that hold on Windows and on shares. Nothing else calls the system for these. */
import { chmodSync, mkdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { userInfo } from 'node:os';
import { isAbsolute, join, relative, sep } from 'node:path';

/** A virus scanner or an indexer holds a new file for up to a second or two. */
const PAUSES_MS = [20, 50, 100, 200, 400, 600, 800, 1000];
const LOCK_CODES = ['EBUSY', 'EPERM', 'ENOTEMPTY'];
/** The well-known identifiers of the system and of its administrators, whose names change with the language. */
const WINDOWS_CARETAKERS = ['*S-1-5-18', '*S-1-5-32-544'];

function isLock({ code = '' }: NodeJS.ErrnoException): boolean {
  return LOCK_CODES.includes(code) || (code === 'EACCES' && process.platform === 'win32');
}

function outwaitingLocks(step: () => void): void {
  for (const pause of PAUSES_MS) {
    try {
      return step();
    } catch (error) {
      if (!isLock(error as NodeJS.ErrnoException)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
  step();
}

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** With its parents. Windows refuses to make a drive's root, though it is there already. */
export function makeFolder(path: string, { isPrivate = false } = {}): void {
  try {
    mkdirSync(path, { recursive: true, ...(isPrivate && { mode: 0o700 }) });
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== 'EPERM' || !statSync(path, { throwIfNoEntry: false })?.isDirectory()) throw error;
  }
}

/** Renames, replacing any file that has the new name. */
export function move(from: string, to: string): void {
  outwaitingLocks(() => renameSync(from, to));
}

/** A file, or a folder with all it holds. One that is absent is no error. */
export function remove(path: string): void {
  outwaitingLocks(() => rmSync(path, { recursive: true, force: true }));
}

/** Removes what may stay without harm for now, and says whether it is gone. Never throws. */
export function discard(path: string, { waits = true } = {}): boolean {
  try {
    if (waits) remove(path);
    else rmSync(path, { recursive: true, force: true });
    return true;
  } catch {
    return false;
  }
}

/** Shuts other accounts out of a file or folder, where its disk has permissions and they are ours to set. */
export function makePrivate(path: string): void {
  try {
    const stats = statSync(path);
    if (process.platform === 'win32') restrictOnWindows(path, stats.isDirectory());
    else if (stats.mode & 0o077) chmodSync(path, stats.mode & 0o700);
  } catch {
    // A memory stick has no permissions, and must still take a backup.
  }
}

/** Windows ignores modes. What lies in the user's profile is private already. */
function restrictOnWindows(path: string, isFolder: boolean): void {
  const { USERPROFILE, USERDOMAIN, SystemRoot = 'C:\\Windows' } = process.env;
  if (USERPROFILE && isInside(USERPROFILE, path)) return;
  const account = [USERDOMAIN, userInfo().username].filter(Boolean).join('\\');
  const grants = [account, ...WINDOWS_CARETAKERS].map((who) => `${who}:${isFolder ? '(OI)(CI)' : ''}F`);
  const { spawnSync } = process.getBuiltinModule('node:child_process');
  spawnSync(join(SystemRoot, 'System32', 'icacls.exe'), [path, '/inheritance:r', '/grant:r', ...grants], {
    windowsHide: true,
    stdio: 'ignore',
  });
}
