/** Where a library keeps its atlas, and a study the segmentation of its T1. */
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Library } from '../studies/library.ts';
import { ATLAS_FOLDER } from '../studies/library-folder.ts';
import { type ImageAttachment, madeImagesFolder } from './attachments.ts';

export function atlasHome(library: Library): string {
  return join(library.folder, ATLAS_FOLDER);
}

export function atlasOf(library: Library): string | null {
  const home = atlasHome(library);
  const found =
    existsSync(home) && readdirSync(home, { withFileTypes: true }).find((entry) => entry.isDirectory());
  return found ? join(home, found.name) : null;
}

/** Named for its T1, so that it never serves another. */
export function segmentationPlace(library: Library, { studyId, fingerprint }: ImageAttachment): string {
  return join(
    madeImagesFolder(library, studyId),
    `segmentation-${fingerprint.replace(/\W/g, '').slice(0, 32)}.nii.gz`,
  );
}

export function segmentationOf(
  library: Library,
  t1: ImageAttachment | null,
): { path: string; bytes: number } | null {
  const path = t1 && segmentationPlace(library, t1);
  return path && existsSync(path) ? { path, bytes: statSync(path).size } : null;
}
