import { existsSync, mkdirSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../../core/errors.ts';
import type { ArchiveLabel, Packed, PackRequest } from '../../../shared/api/library.ts';
import { VERSION } from '../../../shared/product.ts';
import { explainFileError } from '../files/file-errors.ts';
import { defineJob } from '../jobs/job.ts';
import { Database } from '../studies/database.ts';
import { databaseCause, isDamage } from '../studies/database-errors.ts';
import { Library } from '../studies/library.ts';
import { DATABASE_FILE, STUDIES_FOLDER } from '../studies/library-folder.ts';
import { copyStudy } from '../studies/study-rows.ts';
import { FORMAT_VERSION, isArchive, writeArchive } from './archive-file.ts';
import { filesToCarry, isInside, reachOf } from './study-files.ts';

/** Writes one study as a bundle, or the whole library as a backup. The library may be in use meanwhile. */
export default defineJob({
  name: 'pack-archive',
  async run({ folder, ...request }: PackRequest & { folder: string }, context): Promise<Packed> {
    const path = resolve(request.path);
    checkDestination(path, folder);
    let scratch: string | undefined;
    try {
      // Beside the archive, so that a backup can still be made when the library's own disk is full.
      mkdirSync(dirname(path), { recursive: true });
      scratch = mkdtempSync(join(dirname(path), '.interictal-'));
      const databasePath = join(scratch, DATABASE_FILE);
      context.progress(0, 'Copying the database');
      takeSnapshot(folder, request.studyId, databasePath);
      const studiesFolder = resolve(folder, STUDIES_FOLDER);
      const { label, files, missing } = listContents(databasePath, studiesFolder, request);
      writeArchive(path, { label, databasePath, studiesFolder, files }, (share) =>
        context.progress(share, 'Writing'),
      );
      return { label, missing, bytes: statSync(path).size };
    } catch (error) {
      const cause = !isDamage(error) && databaseCause(error);
      throw cause
        ? new InputError(`Cannot write ${path}: ${cause}.`)
        : explainFileError(error, 'write', path);
    } finally {
      if (scratch) rmSync(scratch, { recursive: true, force: true });
    }
  },
});

function checkDestination(path: string, folder: string): void {
  if (isInside(folder, path)) {
    throw new InputError(`${path} is inside the library, and would be lost with it. Choose another folder.`);
  }
  if (existsSync(path) && statSync(path).size > 0 && !isArchive(path)) {
    throw new InputError(
      `${basename(path)} is another kind of file, which is never overwritten. Choose another name.`,
    );
  }
}

/** The database, or one study's rows, as they stand at one moment. */
function takeSnapshot(folder: string, studyId: string | null, path: string): void {
  const library = new Library(folder, { readOnly: true });
  try {
    if (studyId === null) {
      library.database.check();
      library.database.run('VACUUM INTO ?', path);
      return;
    }
    if (!library.database.isCurrent()) {
      throw new InputError(
        'The library is from an older Interictal. Open the window once, which updates it.',
      );
    }
    library.studies.get(studyId);
  } finally {
    library.close();
  }
  const snapshot = new Database(path);
  try {
    snapshot.withOther(library.database.path, () => snapshot.transaction(() => copyStudy(snapshot, studyId)));
  } finally {
    snapshot.close();
  }
}

function listContents(
  databasePath: string,
  studiesFolder: string,
  { studyId, withRecordings }: PackRequest,
): ReturnType<typeof filesToCarry> & { label: ArchiveLabel } {
  const snapshot = new Database(databasePath, { readOnly: true });
  try {
    const reach = reachOf({ studyId, withRecordings });
    const studies = snapshot
      .all<{ id: string }>('SELECT id FROM studies')
      .map(({ id }) => filesToCarry(snapshot, studiesFolder, id, reach));
    return {
      label: {
        formatVersion: FORMAT_VERSION,
        kind: studyId === null ? 'backup' : 'bundle',
        programVersion: VERSION,
        createdAt: new Date().toISOString(),
        studies: studies.length,
        withRecordings,
      },
      files: studies.flatMap(({ files }) => files),
      missing: studies.flatMap(({ missing }) => missing),
    };
  } finally {
    snapshot.close();
  }
}
