/** A study's BOLD runs and T1. Each stays where it is: one file, or one folder of volumes. */
import { existsSync, rmSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../../core/errors.ts';
import { voxelSizesMm } from '../../../core/space/grid.ts';
import { type ImageDetails, runSettings } from '../../../shared/fmri/api.ts';
import type { Attachment } from '../../../shared/study.ts';
import { fingerprintOfFiles } from '../files/fingerprint.ts';
import type { Library } from '../studies/library.ts';
import { groupIntoRuns, openBoldRun } from './bold-run.ts';
import { imageFilesOf, imagesInFolder, openSingleImage } from '../files/image-files.ts';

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

/** Of the first and last few files, which is enough to tell one series from another. */
function fingerprintOfImage(path: string): string {
  const files = imageFilesOf(path).filter((file) => !/\.json$/i.test(file));
  return fingerprintOfFiles(files.filter((_, index) => index < 3 || index >= files.length - 3));
}

export function fileProblemOf({ path, fingerprint }: ImageAttachment): string | null {
  if (!existsSync(path)) return `${basename(path)} is no longer in ${dirname(path)}.`;
  try {
    return fingerprintOfImage(path) === fingerprint
      ? null
      : `${basename(path)} has changed since it was added.`;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

async function describe(kind: string, path: string): Promise<Omit<ImageDetails, 'settings'>> {
  const { name, grid, scans, trSeconds, warnings } =
    kind === 'bold' ? await openBoldRun([path]) : { ...(await openSingleImage(path)), scans: 1 };
  if (kind === 'bold' && scans === 1) {
    throw new InputError(
      `${name} is a single volume. For a run of 3D files, add the folder that holds them.`,
    );
  }
  return { name, shape: grid.shape, voxelMm: voxelSizesMm(grid), scans, trSeconds, warnings };
}

function pathOfRun(files: string[]): string {
  if (files.length === 1) return resolve(files[0]);
  const folder = resolve(dirname(files[0]));
  if (imagesInFolder(folder).length === files.length) return folder;
  throw new InputError(`${folder} holds other images too. Give a run of 3D files a folder of its own.`);
}

/** A new T1 takes the place of the old. */
export async function attachImages(
  library: Library,
  studyId: string,
  kind: ImageKind,
  paths: string[],
  title?: string,
): Promise<void> {
  const before = imagesOf(library, studyId, kind);
  const added = [];
  for (const path of kind === 'bold' ? (await groupIntoRuns(paths)).map(pathOfRun) : [resolve(paths[0])]) {
    const details = await describe(kind, path);
    const fingerprint = fingerprintOfImage(path);
    if (kind === 'bold' && before.some((image) => image.fingerprint === fingerprint)) {
      throw new InputError(`${details.name} is already in this study.`);
    }
    added.push({
      studyId,
      kind,
      path,
      fingerprint,
      details: { ...details, name: title ?? details.name, settings: runSettings.parse({}) },
    });
  }
  for (const image of added) library.attachments.add(image);
  if (kind === 't1') for (const image of before) detachImage(library, image);
}

export async function relinkImage(library: Library, image: ImageAttachment, given: string): Promise<void> {
  const isOneOfSeries = image.kind === 'bold' && (await openBoldRun([given])).scans === 1;
  const path = resolve(isOneOfSeries ? dirname(given) : given);
  const details = { ...image.details, ...(await describe(image.kind, path)) };
  library.attachments.update({ ...image, path, fingerprint: fingerprintOfImage(path), details });
}

export function keptFileOf(library: Library, studyId: string, name: string): string {
  return join(library.studyFolder(studyId), 'preprocessing', `${name}.kept`);
}

export function detachImage(library: Library, { studyId, id }: ImageAttachment): void {
  library.attachments.remove(studyId, id);
  rmSync(keptFileOf(library, studyId, id), { force: true });
}

export const TABLES = ['motionFile', 'confoundsFile'] as const;

export function setRunSettings(
  library: Library,
  image: ImageAttachment,
  settings: ImageDetails['settings'],
): void {
  const tableFingerprints = { ...image.details.tableFingerprints };
  for (const table of TABLES) {
    const path = settings[table];
    if (!path) delete tableFingerprints[table];
    else if (path !== image.details.settings[table]) tableFingerprints[table] = fingerprintOfFiles([path]);
  }
  library.attachments.update({ ...image, details: { ...image.details, settings, tableFingerprints } });
}
