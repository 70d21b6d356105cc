import { join, relative, sep } from 'node:path';
import { discard, isInside } from '../files/operations.ts';
import type { Database } from './database.ts';

const RETRY_MS = 5000;
/** A backup may come from anywhere, so its list can name nothing but what a study or a cohort owns. */
const OWNED = /^(studies|cohorts)\/[\da-f-]{36}(\/|$)/;

/**
 * Sees deletions through. Another program may hold a file, or be reading the write-ahead log, so what is still to
 * be removed is listed in the database, and tried again until it has gone, after a restart too.
 */
export class Leftovers {
  private readonly database: Database;
  private readonly folder: string;
  private timer?: NodeJS.Timeout;

  constructor(database: Database, folder: string) {
    this.database = database;
    this.folder = folder;
  }

  /**
   * Call it in the transaction that stops using the file. One that was imported without its study's folder, or
   * relinked, is not the owner's to delete.
   */
  add(ownersFolder: string, path = ownersFolder): void {
    if (!isInside(ownersFolder, path)) return;
    const place = relative(this.folder, path).replaceAll(sep, '/');
    this.database.insert('leftovers', { path: place }, { replace: true });
  }

  /** Says whether every file has gone. Never throws, since the deletion itself has been done. */
  clear(): boolean {
    this.stop();
    let [areGone, isDone] = [false, false];
    try {
      const places = this.database.all<{ path: string }>('SELECT path FROM leftovers');
      areGone = places.filter(({ path }) => !this.remove(path)).length === 0;
      isDone = this.database.emptyJournal() && areGone;
    } catch {
      // As on a full disk. The list is still there for the next try.
    }
    if (!isDone) this.timer = setTimeout(() => this.clear(), RETRY_MS).unref();
    return areGone;
  }

  stop(): void {
    clearTimeout(this.timer);
  }

  private remove(place: string): boolean {
    const isOwned = OWNED.test(place) && !place.split(/[\\/]/).includes('..');
    if (isOwned && !discard(join(this.folder, place), { waits: false })) return false;
    this.database.run('DELETE FROM leftovers WHERE path = ?', place);
    return true;
  }
}
