import { existsSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import type { JobContext } from '../../../core/analysis.ts';
import { InputError } from '../../../core/errors.ts';
import type { ArchiveLabel, Packed, PackRequest, RecordsCheck } from '../../../shared/api/library.ts';
import { VERSION } from '../../../shared/product.ts';
import { explainFileError } from '../files/file-errors.ts';
import { isInside } from '../files/operations.ts';
import { temporaryFolderBeside } from '../files/temporaries.ts';
import { defineJob } from '../jobs/job.ts';
import { Database } from '../studies/database.ts';
import { databaseCause, isDamage } from '../studies/database-errors.ts';
import { Library } from '../studies/library.ts';
import { ATLAS_FOLDER, DATABASE_FILE, STUDIES_FOLDER } from '../studies/library-folder.ts';
import { followMove } from '../studies/moved-library.ts';
import { checkRecords } from '../studies/seals.ts';
import { copyStudy } from '../studies/study-rows.ts';
import { type Contents, formatVersionOf, isArchive, writeArchive } from './archive-file.ts';
import { filesToCarry, filesUnder } from './study-files.ts';

/** Writes one study as a bundle, or the whole library as a backup. The library may be in use meanwhile. */
export default defineJob({
  name: 'pack-archive',
  async run({ folder, ...request }: PackRequest & { folder: string }, context): Promise<Packed> {
    const path = resolve(request.path);
    checkDestination(path, folder);
    if (request.anonymised && request.studyId === null)
      throw new InputError('Only one study can be anonymised, not a backup of the library.');
    try {
      // Beside the archive, so that a backup can still be made when the library's own disk is full. The anonymised
      // form is made from the patient's details, which must never touch the disk that is to be handed on.
      using scratch = temporaryFolderBeside(request.anonymised ? join(folder, DATABASE_FILE) : path);
      const databasePath = join(scratch.path, DATABASE_FILE);
      context.progress(0, 'Copying the database');
      const { faults, lastDigest } = takeSnapshot(folder, request, databasePath);
      const { studies, missing, warnings, ...contents } = request.anonymised
        ? await anonymisedContents(databasePath, request.withRecordings ? scratch.path : null, context)
        : plainContents(databasePath, resolve(folder), request);
      const label: ArchiveLabel = {
        formatVersion: formatVersionOf(contents),
        kind: request.studyId === null ? 'backup' : 'bundle',
        programVersion: VERSION,
        createdAt: new Date().toISOString(),
        studies,
        withRecordings: request.withRecordings,
      };
      writeArchive(path, { ...contents, label, databasePath }, (share) => context.progress(share, 'Writing'));
      return { label, missing, warnings: [...faults, ...warnings], lastDigest, bytes: statSync(path).size };
    } catch (error) {
      const cause = !isDamage(error) && databaseCause(error);
      throw cause
        ? new InputError(`Cannot write ${path}: ${cause}.`)
        : explainFileError(error, 'write', path);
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

/** Of a library that an older version left. It holds every patient, so it stays on the library's disk. */
function updatedCopy(database: Database, cleanup: DisposableStack): Database {
  const path = join(cleanup.use(temporaryFolderBeside(database.path)).path, DATABASE_FILE);
  database.copyTo(path);
  return cleanup.use(new Database(path));
}

/** The database, or one study's rows, as they stand at one moment. A fault in the records travels with them. */
function takeSnapshot(folder: string, { studyId, anonymised }: PackRequest, path: string): RecordsCheck {
  const library = new Library(folder, { readOnly: true });
  try {
    if (studyId === null) {
      library.database.check();
      library.database.copyTo(path);
      return checkRecords(library.database);
    }
    library.studies.get(studyId);
    using cleanup = new DisposableStack();
    const source = library.database.isCurrent() ? library.database : updatedCopy(library.database, cleanup);
    using snapshot = new Database(path);
    snapshot.withOther(source.path, () =>
      snapshot.transaction(() => copyStudy(snapshot, studyId, anonymised ? ['auditLog', 'seals'] : [])),
    );
    followMove(snapshot, resolve(folder));
    return checkRecords(source);
  } finally {
    library.close();
  }
}

type Listing = Contents & Pick<Packed, 'missing' | 'warnings'> & { studies: number };

/** Without what a file manager may have left beside the atlas's own folder. */
function atlasFiles(folder: string): Contents['atlas'] {
  return filesUnder(join(folder, ATLAS_FOLDER)).filter(({ place }) => place.length > 1);
}

function plainContents(databasePath: string, folder: string, request: PackRequest): Listing {
  using snapshot = new Database(databasePath);
  followMove(snapshot, folder);
  const studiesFolder = join(folder, STUDIES_FOLDER);
  const studies = snapshot
    .all<{ id: string }>('SELECT id FROM studies')
    .map(({ id }) => filesToCarry(snapshot, studiesFolder, id, request));
  return {
    studiesFolder,
    studies: studies.length,
    files: studies.flatMap(({ files }) => files),
    atlas: request.studyId === null ? atlasFiles(folder) : [],
    missing: studies.flatMap(({ missing }) => missing),
    warnings: [],
  };
}

async function anonymisedContents(
  databasePath: string,
  folder: string | null,
  context: JobContext,
): Promise<Listing> {
  const { anonymiseStudy } = await import('./anonymised-study.ts');
  using snapshot = new Database(databasePath);
  const outcome = snapshot.transaction(() => anonymiseStudy(snapshot, folder, context));
  // Rebuilt, so that no page keeps what it once held.
  snapshot.run('VACUUM');
  return { ...outcome, studiesFolder: STUDIES_FOLDER, atlas: [], studies: 1 };
}
