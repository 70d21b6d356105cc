import { InputError } from '../../../core/errors.ts';
import { ARCHIVE_TAG, LAST_BACKUP_SETTING, libraryApi } from '../../../shared/api/library.ts';
import { LIBRARY } from '../../../shared/api/session.ts';
import { importBundle, restoreBackup, type Unpack } from '../archive/adopt.ts';
import archiveFacts from '../archive/archive-facts.task.ts';
import packJob from '../archive/pack-archive.job.ts';
import unpackJob from '../archive/unpack-archive.job.ts';
import { explain } from '../failures.ts';
import { handle, type Services } from './handler.ts';
import { replaceLibrary } from '../studies/library-folder.ts';

/** A job would cancel the one before it that has its tag, and no backup should end that way. */
function archiveJob({ jobs }: Services, title: string): { title: string; tag: string } {
  const running = jobs.list().find(({ tag }) => tag === ARCHIVE_TAG);
  if (running) throw new InputError(`${running.title} is still under way. Wait for it, or cancel it.`);
  return { title, tag: ARCHIVE_TAG };
}

function unpacking(services: Services, title: string): Unpack {
  return (request) => services.jobs.run(unpackJob, request, archiveJob(services, title));
}

async function replaceWhileOpen(
  { library, jobs, recordings, changed }: Services,
  unpacked: string,
): Promise<string> {
  for (const { id } of jobs.list()) jobs.cancel(id);
  await recordings.closeAll();
  library.database.close();
  try {
    const kept = replaceLibrary(library.folder, unpacked);
    library.database.open();
    library.leftovers.clear();
    changed('studies');
    return kept;
  } catch (error) {
    // The database stays closed: an edit made now would be swept away when the restore is finished.
    throw new InputError(`${explain(error).message} Start Interictal again to finish restoring.`);
  }
}

export default [
  handle(libraryApi.pack, async (request, services) => {
    const { folder, log, settings } = services.library;
    const isBackup = request.studyId === null;
    const job = archiveJob(services, isBackup ? 'Backing up' : 'Exporting a study');
    const packed = await services.jobs.run(packJob, { ...request, folder }, job);
    const action = isBackup
      ? 'Back up the library'
      : `Export the study${request.anonymised ? ' anonymised' : ''}`;
    try {
      log.record(
        request.studyId,
        `${action}, ${request.withRecordings ? 'with' : 'without'} recordings`,
        () => {
          if (isBackup) settings.set(LIBRARY, LAST_BACKUP_SETTING, packed.label.createdAt);
        },
      );
    } catch (error) {
      throw new InputError(
        `The file was written, but the audit log could not say so. ${explain(error).message}`,
      );
    }
    services.changed('settings');
    return packed;
  }),

  handle(libraryApi.recordingBytes, ({ studyId }, { library, disk }) =>
    disk.call(archiveFacts, 'recordingBytes', library.folder, studyId),
  ),

  handle(libraryApi.importBundle, async ({ path }, services) => {
    const studyId = await importBundle(services.library, path, unpacking(services, 'Importing a study'));
    services.changed('studies');
    return studyId;
  }),

  handle(libraryApi.describeBackup, ({ path }, { disk }) => disk.call(archiveFacts, 'label', path, 'backup')),

  handle(libraryApi.restore, ({ path }, services) =>
    restoreBackup(services.library.folder, path, unpacking(services, 'Restoring'), (unpacked) =>
      replaceWhileOpen(services, unpacked),
    ),
  ),
];
