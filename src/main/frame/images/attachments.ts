/** A study's BOLD runs and T1. Each is one file, or one folder of volumes, and stays where it is. */
import { existsSync, rmSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { InputError } from '../../../core/errors.ts';
import { encodeNifti } from '../../../core/formats/nifti/write.ts';
import { voxelCount, voxelSizesMm } from '../../../core/space/grid.ts';
import { type ImageDetails, runSettings } from '../../../shared/fmri/api.ts';
import type { Attachment } from '../../../shared/study.ts';
import { fingerprintOfFiles } from '../files/fingerprint.ts';
import type { Library } from '../studies/library.ts';
import { type BoldRun, groupIntoRuns, nameOfEchoes, openBoldRun, volumesOf } from './bold-run.ts';
import { writeImage } from './write-image.ts';
import { imageFilesOf, imagesInFolder, isFolder, openSingleImage, requireWhole, withoutEnding } from '../files/image-files.ts';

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
  const run = kind === 'bold' ? await openBoldRun([path]) : null;
  const images = run?.images ?? [await openSingleImage(path)];
  const { name, grid, scans, trSeconds, warnings } = run ?? { ...images[0], scans: 1 };
  if (run && scans === 1) {
    throw new InputError(
      `${name} is a single volume. For a run of 3D files, add the folder that holds them.`,
    );
  }
  for (const image of images) await requireWhole(image);
  return { name, shape: grid.shape, voxelMm: voxelSizesMm(grid), scans, trSeconds, warnings };
}

/** For images that the study makes itself. Backups and bundles carry them with the rest of its folder. */
function madeImagesFolder(library: Library, studyId: string): string {
  return join(library.studyFolder(studyId), 'images');
}

export function newImageFolder(library: Library, studyId: string): string {
  return join(madeImagesFolder(library, studyId), crypto.randomUUID().slice(0, 8));
}

export interface NewImage {
  kind: ImageKind;
  path: string;
  title?: string;
  seriesId?: string;
  /** What was noticed in making its file, which the file does not show. */
  notes?: string[];
}

async function writeCombined(run: BoldRun, folder: string): Promise<string> {
  const { name, grid, scans, trSeconds, sliceTimes } = run;
  const values = new Float32Array(scans * voxelCount(grid));
  let done = 0;
  for await (const volume of volumesOf(run, 0)) values.set(volume, done++ * volume.length);
  const sidecar = {
    RepetitionTime: trSeconds ?? undefined,
    SliceTiming: sliceTimes?.seconds,
    SliceEncodingDirection: sliceTimes ? 'ijk'[sliceTimes.axis] : undefined,
  };
  const nifti = encodeNifti(grid, values, { trSeconds: trSeconds ?? 0 });
  return writeImage({ nifti, sidecar }, folder, withoutEnding(name));
}

/** `folder` takes the one image that a run's echoes are combined into. */
async function newRun(files: string[], folder: string): Promise<NewImage> {
  if (files.length === 1) return { kind: 'bold', path: resolve(files[0]) };
  const run = await openBoldRun(files);
  if (run.echoSeconds)
    return { kind: 'bold', path: await writeCombined(run, folder), title: run.name, notes: run.warnings };
  const path = resolve(dirname(files[0]));
  if (imagesInFolder(path).length === files.length) return { kind: 'bold', path };
  throw new InputError(`${path} holds other images too. Give a run of 3D files a folder of its own.`);
}

export async function attachImages(
  library: Library,
  studyId: string,
  kind: ImageKind,
  paths: string[],
  title?: string,
): Promise<void> {
  if (kind === 't1') return attach(library, studyId, [{ kind, path: resolve(paths[0]), title }]);
  const folder = newImageFolder(library, studyId);
  try {
    const runs: NewImage[] = [];
    for (const files of await groupIntoRuns(paths))
      runs.push({ title, ...(await newRun(files, join(folder, `run-${runs.length + 1}`))) });
    await attach(library, studyId, runs);
  } catch (error) {
    rmSync(folder, { recursive: true, force: true });
    throw error;
  }
}

function refuseRepeat(name: string, path: string, fingerprint: string, runs: ImageAttachment[]): void {
  if (runs.some((run) => run.fingerprint === fingerprint))
    throw new InputError(`${name} is already in this study.`);
  const echoes = nameOfEchoes(path);
  const sibling = runs.find((run) => echoes && [nameOfEchoes(run.path), run.details.name].includes(echoes));
  if (sibling) {
    throw new InputError(
      `${name} is an echo of the same run as ${sibling.details.name}. Remove that, and add all the echoes together.`,
    );
  }
}

/** All or none. A new T1 takes the place of the old. */
export async function attach(library: Library, studyId: string, images: readonly NewImage[]): Promise<void> {
  const added = [];
  for (const { kind, path, title, seriesId, notes = [] } of images) {
    const described = await describe(kind, path);
    const name = title ?? described.name;
    const fingerprint = fingerprintOfImage(path);
    if (kind === 'bold') refuseRepeat(name, path, fingerprint, imagesOf(library, studyId, kind));
    const details: ImageDetails = { ...described, name, seriesId, notes, settings: runSettings.parse({}) };
    added.push({ studyId, kind, path, fingerprint, details });
  }
  const replaced = added.some(({ kind }) => kind === 't1') ? imagesOf(library, studyId, 't1') : [];
  for (const image of added) library.attachments.add(image);
  for (const image of replaced) detachImage(library, image);
}

export async function relinkImage(library: Library, image: ImageAttachment, given: string): Promise<void> {
  const isOneOfSeries = image.kind === 'bold' && (await openBoldRun([given])).scans === 1;
  const path = resolve(isOneOfSeries ? dirname(given) : given);
  const described = await describe(image.kind, path);
  const name = image.details.seriesId ? image.details.name : described.name;
  const details = { ...image.details, ...described, name };
  library.attachments.update({ ...image, path, fingerprint: fingerprintOfImage(path), details });
}

export function keptFileOf(library: Library, studyId: string, name: string): string {
  return join(library.studyFolder(studyId), 'preprocessing', `${name}.kept`);
}

export function detachImage(library: Library, { studyId, id, path }: ImageAttachment): void {
  library.attachments.remove(studyId, id);
  rmSync(keptFileOf(library, studyId, id), { force: true });
  if (path.startsWith(madeImagesFolder(library, studyId) + sep) && !isFolder(path))
    for (const file of imageFilesOf(path)) rmSync(file, { force: true });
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
