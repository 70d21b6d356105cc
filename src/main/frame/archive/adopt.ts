/** Takes an unpacked archive into a library. Until the last step, the library is as it was. */
import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileError } from '../../../core/formats/bytes.ts';
import type { ArchiveLabel } from '../../../shared/api/library.ts';
import { formatMoment } from '../../../shared/format.ts';
import { AuditLog } from '../studies/audit-log.ts';
import { Database } from '../studies/database.ts';
import type { Library } from '../studies/library.ts';
import { DATABASE_FILE, incomingFolder, STUDIES_FOLDER } from '../studies/library-folder.ts';
import { Settings } from '../studies/settings.ts';
import { copyStudy } from '../studies/study-rows.ts';
import { readLabel } from './archive-file.ts';
import type { UnpackedStudy, UnpackRequest } from './unpack-archive.job.ts';

/** Runs the unpacking job, in a worker or on this thread. */
export type Unpack = (request: UnpackRequest) => Promise<UnpackedStudy[]>;

const OTHER_KIND = {
  bundle: 'this is a backup of a whole library, not one study. Use Restore for it.',
  backup: 'this is one study, not a backup of a library. Use Import for it.',
};

/** The archive's label, when it is of the kind wanted. */
export function labelOf(path: string, kind: ArchiveLabel['kind']): ArchiveLabel {
  const label = readLabel(path);
  if (label.kind !== kind) throw fileError({ name: basename(path) }, OTHER_KIND[kind]);
  return label;
}

async function withUnpacked<T>(
  request: Omit<UnpackRequest, 'into'>,
  unpack: Unpack,
  adopt: (into: string, studies: UnpackedStudy[]) => T | Promise<T>,
): Promise<T> {
  const into = incomingFolder(request.folder);
  try {
    return await adopt(into, await unpack({ ...request, into }));
  } finally {
    rmSync(into, { recursive: true, force: true });
  }
}

/** Adds a bundle's study, and gives its id. */
export function importBundle(
  { folder, database, log }: Library,
  path: string,
  unpack: Unpack,
): Promise<string> {
  labelOf(path, 'bundle');
  return withUnpacked({ path, folder }, unpack, (into, [{ before, after }]) => {
    const [files, home] = [join(into, STUDIES_FOLDER, before), join(folder, STUDIES_FOLDER, after)];
    mkdirSync(join(folder, STUDIES_FOLDER), { recursive: true });
    if (existsSync(files)) renameSync(files, home);
    try {
      database.withOther(join(into, DATABASE_FILE), () =>
        log.record(after, 'Import the study from a bundle', () => copyStudy(database, after)),
      );
    } catch (error) {
      rmSync(home, { recursive: true, force: true });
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
  const { createdAt } = labelOf(path, 'backup');
  return withUnpacked({ path, folder }, unpack, (into) => {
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
