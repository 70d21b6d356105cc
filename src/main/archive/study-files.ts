/** The files that belong to a study, and where each goes in an archive. */
import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { InputError } from '../../core/errors.ts';
import type { PackRequest } from '../../shared/api/library.ts';
import { filesOf } from '../files/locate.ts';
import { imageFilesOf } from '../fmri/image-files.ts';
import type { Database } from '../studies/database.ts';
import type { CarriedFile } from './archive-file.ts';

/** Half-written files, and preprocessed fMRI runs, which are large and are made again when needed. */
const NOT_CARRIED = /\.(part|kept)$/;

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** The paths of a study's recordings and images. An image's may be a folder of volumes. */
export function linkedPaths(database: Database, studyId: string): { path: string; isImage: number }[] {
  return database.all(
    `SELECT path, 0 AS isImage FROM recordings WHERE studyId = @studyId
     UNION SELECT path, 1 FROM attachments WHERE studyId = @studyId`,
    { studyId },
  );
}

/** Every file that a recording or an image is made of; none when it is out of reach. */
function partsOf(path: string, isImage: number): string[] {
  try {
    return existsSync(path) ? (isImage ? imageFilesOf : filesOf)(path) : [];
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

function filesUnder(folder: string): string[] {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && !NOT_CARRIED.test(entry.name))
    .map((entry) => join(entry.parentPath, entry.name));
}

/** Which recordings and images go: none, those kept in the study's folder, or the source files too. */
type Reach = 'none' | 'kept' | 'all';

/** A backup always takes cleaned copies and imported recordings, which exist nowhere else. */
export function reachOf({ studyId, withRecordings }: Omit<PackRequest, 'path'>): Reach {
  if (withRecordings) return 'all';
  return studyId === null ? 'kept' : 'none';
}

/** A study's own folder, and as many of its recordings and images as `reach` says. */
export function filesToCarry(
  database: Database,
  studiesFolder: string,
  studyId: string,
  reach: Reach,
): { files: CarriedFile[]; missing: string[] } {
  const folder = join(studiesFolder, studyId);
  const linked = new Map(
    linkedPaths(database, studyId).map(({ path, isImage }) => [path, partsOf(path, isImage)]),
  );
  const signals = new Set([...linked.values()].flat());
  const kept = filesUnder(folder)
    .filter((path) => reach !== 'none' || !signals.has(path))
    .map((original) => ({ original, place: relative(studiesFolder, original).split(sep) }));
  if (reach !== 'all') return { files: kept, missing: [] };

  // Files that lay together stay together under their own names, which their headers may refer to.
  const sources = Map.groupBy(
    signals.values().filter((path) => !isInside(folder, path)),
    (path) => dirname(path),
  );
  const carried = [...sources.values()].flatMap((paths) => {
    const group = `source-${crypto.randomUUID().slice(0, 8)}`;
    return paths.map((original) => ({ original, place: [studyId, group, basename(original)] }));
  });
  const missing = [...linked].flatMap(([path, files]) => (files.length === 0 ? [path] : []));
  return { files: [...kept, ...carried], missing };
}
