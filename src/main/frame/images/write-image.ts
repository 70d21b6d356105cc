import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeAllAtomically } from '../files/atomic.ts';

export interface ImageWithSidecar {
  nifti: Uint8Array<ArrayBuffer>;
  sidecar: Record<string, unknown>;
}

/** Gives the image's path. One that is already there is left untouched, so that work kept for it still counts. */
export function writeImage({ nifti, sidecar }: ImageWithSidecar, folder: string, stem: string): string {
  const path = join(folder, `${stem}.nii`);
  const isThere = existsSync(path) && readFileSync(path).equals(nifti);
  writeAllAtomically([
    ...(isThere ? [] : [{ path, content: nifti }]),
    { path: join(folder, `${stem}.json`), content: `${JSON.stringify(sidecar, null, 2)}\n` },
  ]);
  return path;
}
