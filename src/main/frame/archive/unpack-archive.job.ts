import { randomUUID } from 'node:crypto';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../../core/errors.ts';
import { fileError } from '../../../core/formats/bytes.ts';
import type { ArchiveLabel } from '../../../shared/api/library.ts';
import { remove } from '../files/operations.ts';
import { defineJob } from '../jobs/job.ts';
import { Database } from '../studies/database.ts';
import { NewerDatabaseError } from '../studies/database-errors.ts';
import { DATABASE_FILE, STUDIES_FOLDER } from '../studies/library-folder.ts';
import { idsOf, renameInStudy, UUID } from '../studies/study-rows.ts';
import { type Contents, labelOf, tooNew, unpackArchive } from './archive-file.ts';
import { linkedPaths } from './study-files.ts';

export interface UnpackRequest {
  path: string;
  kind: ArchiveLabel['kind'];
  /** An empty folder to unpack into, and the library that it is meant for. */
  into: string;
  folder: string;
}

/** A study's id in the archive, which names its unpacked folder, and the one that its rows now have. */
interface UnpackedStudy {
  before: string;
  after: string;
}

export interface Unpacked {
  label: ArchiveLabel;
  studies: UnpackedStudy[];
}

/**
 * Unpacks and checks an archive, brings its database up to date, and points its paths at the library. A bundle's
 * study gets new ids, so that it can stand beside an earlier copy of itself.
 */
export default defineJob({
  name: 'unpack-archive',
  async run({ path, kind, into, folder }: UnpackRequest, context): Promise<Unpacked> {
    const file = { name: basename(path) };
    const label = labelOf(path, kind);
    const contents = unpackArchive(path, into, (share) => context.progress(share, 'Unpacking and checking'));
    const database = openUnpacked(join(into, DATABASE_FILE), file);
    try {
      const studyIds = database.all<{ id: string }>('SELECT id FROM studies').map(({ id }) => id);
      // An id becomes the name of a folder.
      if (studyIds.some((id) => id.match(UUID)?.[0] !== id) || (kind === 'bundle' && studyIds.length !== 1)) {
        throw fileError(file, 'its list of studies is damaged. Nothing was changed.');
      }
      const studies = studyIds.map((before) => {
        const ids = new Map(kind === 'bundle' ? idsOf(database, before).map((id) => [id, randomUUID()]) : []);
        const study = { before, after: ids.get(before) ?? before };
        const moved = pathChange(database, contents, study, join(folder, STUDIES_FOLDER, study.after));
        renameInStudy(
          database,
          before,
          (text) => moved(text) ?? text.replace(UUID, (id) => ids.get(id) ?? id),
        );
        return study;
      });
      return { label, studies };
    } finally {
      database.close();
    }
  },
});

function openUnpacked(path: string, file: { name: string }): Database {
  try {
    const database = new Database(path);
    // The archive itself is the copy from before any migration.
    for (const copy of database.earlierCopies()) remove(copy.path);
    return database;
  } catch (error) {
    if (error instanceof NewerDatabaseError) throw tooNew(file);
    throw error instanceof InputError
      ? fileError(file, 'its database cannot be opened. Nothing was changed.')
      : error;
  }
}

/**
 * Gives the new place of a path that the archive has a say in, and undefined for any other text. A recording
 * that was left behind keeps its old path, where it may well still be.
 */
function pathChange(
  database: Database,
  { studiesFolder, files }: Contents,
  { before }: UnpackedStudy,
  studyFolder: string,
): (text: string) => string | undefined {
  const linked = new Set(linkedPaths(database, before).keys());
  const places = new Map([...linked].map((path) => [path, path]));
  for (const { original, place } of files.filter((file) => file.place[0] === before)) {
    const moved = join(studyFolder, ...place.slice(1));
    const holder = original.replace(/[\\/][^\\/]*$/, '');
    places.set(original, moved);
    if (linked.has(holder)) places.set(holder, dirname(moved));
  }
  return (text) => {
    if (places.has(text) || !text.startsWith(studiesFolder)) return places.get(text);
    // The archive may come from a system with the other separator.
    const [, owner, ...steps] = text.slice(studiesFolder.length).split(/[\\/]/);
    return owner === before ? join(studyFolder, ...steps) : undefined;
  };
}
