/** The files that belong to a study, and where each goes in an archive. */
import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';
import { InputError } from '../../../core/errors.ts';
import type { ImageDetails } from '../../../shared/fmri/api.ts';
import type { PackRequest } from '../../../shared/api/library.ts';
import { decode } from '../../../shared/codec.ts';
import { filesOf } from '../files/locate.ts';
import { imageFilesOf } from '../files/image-files.ts';
import { isInside } from '../files/operations.ts';
import type { Database } from '../studies/database.ts';
import type { CarriedFile } from './archive-file.ts';

/** Half-written files, and preprocessed fMRI runs, which are large and are made again when needed. */
const NOT_CARRIED = /\.(part|kept)$/;

/** The ending of a table that a run's settings name. A bundle's settings must not lead to any other file. */
const TABLE_ENDING = /\.(txt|tsv|csv|par|1d)$/i;

/**
 * The paths of a study's recordings, its images (a file, or a folder of volumes) and their tables of motion and
 * confounds, each with the way to list the files that it is made of.
 */
export function linkedPaths(database: Database, studyId: string): Map<string, (path: string) => string[]> {
  const rows = (table: string): { path: string; details: Uint8Array }[] =>
    database.all(`SELECT * FROM ${table} WHERE studyId = ?`, studyId);
  const linked = new Map(rows('recordings').map(({ path }) => [path, filesOf]));
  for (const { path, details } of rows('attachments')) {
    linked.set(path, imageFilesOf);
    const { motionFile, confoundsFile } = decode<Partial<ImageDetails>>(details).settings ?? {};
    for (const table of [motionFile, confoundsFile]) {
      if (table) linked.set(table, () => (TABLE_ENDING.test(table) ? [table] : []));
    }
  }
  return linked;
}

/** None when it is out of reach. */
function partsOf(path: string, list: (path: string) => string[]): string[] {
  try {
    return existsSync(path) ? list(path) : [];
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** What lies in and under `folder`, with its places counted from `root`. */
export function filesUnder(folder: string, root = folder): CarriedFile[] {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .map((original) => ({ original, place: relative(root, original).split(sep) }))
    .filter(({ place }) => !place.some((name) => NOT_CARRIED.test(name)));
}

/**
 * A backup takes a study's whole folder, whose cleaned copies and imported recordings exist nowhere else. A bundle
 * takes them only with recordings, and never one that was removed from the study, which may be another patient's.
 */
export function filesToCarry(
  database: Database,
  studiesFolder: string,
  studyId: string,
  request: Pick<PackRequest, 'studyId' | 'withRecordings'>,
): { files: CarriedFile[]; missing: string[] } {
  const folder = join(studiesFolder, studyId);
  const linked = new Map(
    linkedPaths(database, studyId)
      .entries()
      .map(([path, list]) => [path, partsOf(path, list)]),
  );
  const signals = new Set([...linked.values()].flat());
  const isForBundle = (path: string): boolean =>
    signals.has(path) ? request.withRecordings : partsOf(path, filesOf).length === 0;
  const kept = filesUnder(folder, studiesFolder).filter(
    ({ original }) => request.studyId === null || isForBundle(original),
  );
  if (!request.withRecordings) return { files: kept, missing: [] };

  // Files that lay together stay together under their own names, which their headers may refer to.
  // A sidecar that an image inherits from a folder above goes beside it, where it still applies.
  const sources = Map.groupBy(
    [...linked.values()].flatMap((paths) =>
      paths
        .filter((path) => !isInside(folder, path))
        .map((path) => ({ path, home: dirname(path.endsWith('.json') ? paths[0] : path) })),
    ),
    ({ home }) => home,
  );
  const carried = [...sources.values()].flatMap((members) => {
    const paths = [...new Set(members.map(({ path }) => path))];
    const group = `source-${crypto.randomUUID().slice(0, 8)}`;
    return paths.map((original) => ({ original, place: [studyId, group, basename(original)] }));
  });
  const missing = [...linked].flatMap(([path, files]) => (files.length === 0 ? [path] : []));
  return { files: [...kept, ...carried], missing };
}
