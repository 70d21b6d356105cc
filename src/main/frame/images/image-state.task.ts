import { existsSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { InputError } from '../../../core/errors.ts';
import { fingerprintOfFiles } from '../files/fingerprint.ts';
import { imageFilesOf } from '../files/image-files.ts';
import { defineDiskTask } from '../jobs/disk.ts';

/** Of the first and last few files, which is enough to tell one series from another. */
export function fingerprintOfImage(path: string): string {
  const files = imageFilesOf(path).filter((file) => !/\.json$/i.test(file));
  return fingerprintOfFiles(files.filter((_, index) => index < 3 || index >= files.length - 3));
}

function problemOf(path: string, fingerprint: string): string | null {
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

export default defineDiskTask('image-state', {
  problemOf,
  fingerprintOf: (path: string) => fingerprintOfFiles([path]),
});
