/** Takes an unpacked archive into a library. Until the last step, the library is as it was. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { formatMoment } from '../../../shared/format.ts';
import { discard, move } from '../files/operations.ts';
import { AuditLog } from '../studies/audit-log.ts';
import { Database } from '../studies/database.ts';
import type { Library } from '../studies/library.ts';
import { DATABASE_FILE, incomingFolder, ownFolder, STUDIES_FOLDER } from '../studies/library-folder.ts';
import { Settings } from '../studies/settings.ts';
import { copyStudy } from '../studies/study-rows.ts';
import type { Unpacked, UnpackRequest } from './unpack-archive.job.ts';

/** Runs the unpacking job, in a worker or on this thread. */
export type Unpack = (request: UnpackRequest) => Promise<Unpacked>;

async function withUnpacked<T>(
  request: Omit<UnpackRequest, 'into'>,
  unpack: Unpack,
  adopt: (into: string, unpacked: Unpacked) => T | Promise<T>,
): Promise<T> {
  const into = incomingFolder(request.folder);
  try {
    return await adopt(into, await unpack({ ...request, into }));
  } finally {
    discard(into);
  }
}

/** Adds a bundle's study, and gives its id. */
export function importBundle(
  { folder, database, log }: Library,
  path: string,
  unpack: Unpack,
): Promise<string> {
  return withUnpacked({ path, kind: 'bundle', folder }, unpack, (into, { studies: [{ before, after }] }) => {
    const [files, home] = [
      join(into, STUDIES_FOLDER, before),
      join(ownFolder(folder, STUDIES_FOLDER), after),
    ];
    if (existsSync(files)) move(files, home);
    try {
      database.withOther(join(into, DATABASE_FILE), () =>
        log.record(after, 'Import the study from a bundle', () => copyStudy(database, after)),
      );
    } catch (error) {
      discard(home);
      throw error;
    }
    return after;
  });
}

/** Hands a checked backup to `replace`, which closes the library's database and calls `replaceLibrary`. */
export function restoreBackup<T>(
  folder: string,
  path: string,
  unpack: Unpack,
  replace: (unpacked: string) => T | Promise<T>,
): Promise<T> {
  return withUnpacked({ path, kind: 'backup', folder }, unpack, (into, { label: { createdAt } }) => {
    const database = new Database(join(into, DATABASE_FILE));
    try {
      new AuditLog(database, new Settings(database)).note(
        null,
        `Restore the backup of ${formatMoment(createdAt)}`,
      );
    } finally {
      database.close();
    }
    return replace(into);
  });
}
