/** A study's BOLD runs and T1. Each is one file, or one folder of volumes, and stays where it is. */
import { join } from 'node:path';
import { InputError } from '../../../core/errors.ts';
import type { ImageDetails } from '../../../shared/fmri/api.ts';
import type { Attachment } from '../../../shared/study.ts';
import { imageFilesOf, isFolder } from '../files/image-files.ts';
import { discard, isInside } from '../files/operations.ts';
import type { Disk } from '../jobs/disk.ts';
import type { Library } from '../studies/library.ts';
import imageState from './image-state.task.ts';

export type ImageKind = 'bold' | 't1';
export type ImageAttachment = Attachment<ImageDetails>;

export function imagesOf(library: Library, studyId: string, kind: ImageKind): ImageAttachment[] {
  return library.attachments.list<ImageDetails>(studyId, kind);
}

export function imageById(library: Library, studyId: string, id: string): ImageAttachment {
  const image = [...imagesOf(library, studyId, 'bold'), ...imagesOf(library, studyId, 't1')].find(
    (each) => each.id === id,
  );
  if (!image) throw new InputError('That image is no longer in the study.');
  return image;
}

export function fileProblemOf(disk: Disk, { path, fingerprint }: ImageAttachment): Promise<string | null> {
  return disk.call(imageState, 'problemOf', path, fingerprint);
}

/** For images that the study makes itself. Backups and bundles carry them with the rest of its folder. */
export function madeImagesFolder(library: Library, studyId: string): string {
  return join(library.studyFolder(studyId), 'images');
}

export function keptFileOf(library: Library, studyId: string, name: string): string {
  return join(library.studyFolder(studyId), 'preprocessing', `${name}.kept`);
}

export function detachImage(library: Library, { studyId, id, path }: ImageAttachment): void {
  library.attachments.remove(studyId, id);
  discard(keptFileOf(library, studyId, id));
  if (isInside(madeImagesFolder(library, studyId), path) && !isFolder(path))
    for (const file of imageFilesOf(path)) discard(file);
}

export const TABLES = ['motionFile', 'confoundsFile'] as const;

export async function setRunSettings(
  { library, disk }: { library: Library; disk: Disk },
  image: ImageAttachment,
  settings: ImageDetails['settings'],
): Promise<void> {
  const tableFingerprints = { ...image.details.tableFingerprints };
  for (const table of TABLES) {
    const path = settings[table];
    if (!path) delete tableFingerprints[table];
    else if (path !== image.details.settings[table])
      tableFingerprints[table] = await disk.call(imageState, 'fingerprintOf', path);
  }
  library.attachments.update({ ...image, details: { ...image.details, settings, tableFingerprints } });
}
