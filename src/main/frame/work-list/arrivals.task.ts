import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { type FolderRecordings, recordingsIn } from '../files/folder-recordings.ts';
import { defineDiskTask } from '../jobs/disk.ts';

/** A laboratory may file by site, year, month, day, patient and session. */
const DEEPEST = 8;

/** A recording in a folder, or with `reason` a file that should be one. */
export interface Arrival {
  path: string;
  /** Changes while any of its files is being written. */
  stamp: string;
  reason?: string;
}

export function digestOfText(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

function stampOf(files: readonly string[]): string {
  const states = files.map((file) => statSync(file, { throwIfNoEntry: false }));
  return digestOfText(states.map((state) => `${state?.size} ${state?.mtimeMs}`).join());
}

export default defineDiskTask('arrivals', {
  /** A path that is no folder is taken for a recording; opening it will tell. */
  recordingsAt(path: string): FolderRecordings {
    if (!statSync(path, { throwIfNoEntry: false })?.isDirectory())
      return { recordings: [{ path, files: [path] }], failed: [] };
    const found = recordingsIn(resolve(path), DEEPEST);
    const reason = `${path}: there is no recording in this folder.`;
    return found.recordings.length + found.failed.length > 0
      ? found
      : { ...found, failed: [{ file: path, reason }] };
  },

  look(folder: string): Arrival[] {
    const { recordings, failed } = recordingsIn(folder, DEEPEST);
    return [
      ...recordings.map(({ path, files }) => ({ path, stamp: stampOf(files) })),
      ...failed.map(({ file, reason }) => ({ path: file, stamp: stampOf([file]), reason })),
    ];
  },
});
