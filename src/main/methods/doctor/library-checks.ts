/** These read the library and never change it, so they can run while the window is open. */
import { existsSync, statfsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { counted, formatBytes } from '../../../shared/format.ts';
import { writeAtomically } from '../../frame/files/atomic.ts';
import { explainFileError } from '../../frame/files/file-errors.ts';
import { temporaryBeside } from '../../frame/files/temporaries.ts';
import { Database } from '../../frame/studies/database.ts';
import { DATABASE_FILE } from '../../frame/studies/library-folder.ts';
import { checkRecords } from '../../frame/studies/seals.ts';

/** About one cleaned copy of a scanner recording. */
const LEAST_FREE_BYTES = 200e6;
/** What `statfs` gives on Linux for NFS, SMB, CIFS and SMB2. */
const NETWORK_FILE_SYSTEMS = [0x6969, 0x517b, 0xff534d42, 0xfe534d42];

function nearestExisting(path: string): string {
  return existsSync(path) || dirname(path) === path ? path : nearestExisting(dirname(path));
}

export function checkFolder(folder: string): string {
  const existing = nearestExisting(folder);
  try {
    using probe = temporaryBeside(join(existing, DATABASE_FILE));
    writeAtomically(probe.path, 'A file that is written, renamed and removed.');
  } catch (error) {
    throw explainFileError((error as Error).cause ?? error, 'write', folder);
  }
  const { bavail, bsize, type } = statfsSync(existing);
  if (/^\\\\(?!\?)/.test(folder) || NETWORK_FILE_SYSTEMS.includes(type))
    throw new Error(`${folder} is on a network drive, where the database's locks are not reliable.`);
  const free = `${formatBytes(bavail * bsize)} free`;
  if (bavail * bsize < LEAST_FREE_BYTES) throw new Error(`${folder} has only ${free}.`);
  return `${folder} can be ${existing === folder ? 'written' : 'made'}, and has ${free}.`;
}

export function checkLibrary(folder: string): string {
  const path = join(folder, DATABASE_FILE);
  if (!existsSync(path)) return 'There is no library yet.';
  using database = new Database(path, { readOnly: true });
  database.check();
  const { faults, lastDigest } = checkRecords(database);
  if (faults.length > 0) throw new Error(faults.join(' '));
  const { count } = database.get<{ count: number }>('SELECT count(*) AS count FROM studies')!;
  const chain =
    lastDigest && ` Its records match their digests, of which the last is ${lastDigest.slice(0, 16)}.`;
  return `The database of ${counted(count, 'study', 'studies')} is sound.${chain}`;
}
