/** Which files in a folder are recordings, and which files belong to each. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../../../core/errors.ts';
import { RECORDING_EXTENSIONS } from '../../../shared/api/files.ts';
import { explainFileError } from './file-errors.ts';
import { isMffFolder } from './file-sets.ts';
import { filesIn, foreignAdviceFor, locate, recognise } from './locate.ts';
import { endingOf, kindOfPath } from './siblings.ts';

export interface FolderRecordings {
  /** `path` is what to open; `files` is all that the recording is made of. */
  recordings: { path: string; files: string[] }[];
  /** Closed folders, other systems' recordings, and ours that lack a file or are damaged, each with a message that names it. */
  failed: { file: string; reason: string }[];
}

/** Deep enough for BIDS, whose recordings lie under a subject, a session and `eeg`. */
const DEEPEST = 3;
/** Endings that many other files have too, so that one that is not recognised is not worth a mention. */
const COMMON_ENDINGS = ['.bin', '.raw'];
/** What the system keeps on a drive, deleted recordings among it. */
const SYSTEM_NAME = /^(\.|\$recycle\.bin$|[#@]recycle$|System Volume Information$|lost\+found$)/i;

/** Runs one file's or folder's step, and gives nothing if that fails. */
type Guard = <T>(path: string, step: () => T[]) => T[];

function candidatesUnder(folder: string, depth: number, guard: Guard): string[] {
  if (endingOf(folder) === '.mff' || isMffFolder(folder)) return [folder];
  const entries = readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !SYSTEM_NAME.test(name));
  // Natus and Compumedics keep one recording as a folder of many files.
  const isForeign = foreignAdviceFor(folder) !== null;
  const found = entries.flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory())
      return depth > 0 ? guard(path, () => candidatesUnder(path, depth - 1, guard)) : [];
    if (!RECORDING_EXTENSIONS.includes(endingOf(path).slice(1))) return [];
    return guard(path, () =>
      isForeign && kindOfPath(path) === 'file' && foreignAdviceFor(path) ? [] : [path],
    );
  });
  return isForeign ? [folder, ...found] : found;
}

/** In and under the folder, in natural order, each once. Only headers are read, so a listed one may yet fail to open. */
export function recordingsIn(folder: string, depth = DEEPEST): FolderRecordings {
  const failed: FolderRecordings['failed'] = [];
  const guard: Guard = (file, step) => {
    try {
      return step();
    } catch (error) {
      failed.push({ file, reason: messageOf(explainFileError(error, 'read', file)) });
      return [];
    }
  };
  let candidates: string[];
  try {
    candidates = candidatesUnder(folder, depth, guard).sort(
      new Intl.Collator('en', { numeric: true }).compare,
    );
  } catch (error) {
    throw explainFileError(error, 'read', folder);
  }
  const sets = candidates.flatMap((file) =>
    guard(file, () =>
      [(COMMON_ENDINGS.includes(endingOf(file)) ? recognise(file) : locate(file)) ?? []].flat(),
    ),
  );
  const recordings = new Map(sets.map((set) => [set.path, filesIn(set)]));
  const taken = new Set([...recordings.values()].flat());
  const unique = new Map(
    failed
      .filter(({ file }) => !taken.has(file))
      .map((entry) => [entry.reason + join(entry.file, '..'), entry]),
  );
  return {
    recordings: [...recordings].map(([path, files]) => ({ path, files })),
    failed: [...unique.values()],
  };
}
