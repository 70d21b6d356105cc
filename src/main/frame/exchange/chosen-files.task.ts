import { existsSync, readFileSync, statSync } from 'node:fs';
import { extname } from 'node:path';
import { InputError } from '../../../core/errors.ts';
import { TABLE_EXTENSIONS } from '../../../shared/api/exchange.ts';
import { writeAtomically } from '../files/atomic.ts';
import type { writeEventTable } from '../files/event-files.ts';
import { inspectRecording } from '../files/open-recording.ts';
import { sweepAbandoned } from '../files/temporaries.ts';
import { defineDiskTask } from '../jobs/disk.ts';
import { listFolder, resolveTyped } from './folder-listing.ts';

const LARGEST_LOGO_BYTES = 10_000_000;

/** Work on the files and folders that a reader chooses. */
export default defineDiskTask('chosen-files', {
  list: listFolder,
  resolve: resolveTyped,
  write: writeAtomically,
  sweepAbandoned,

  writeEvents: async (...request: Parameters<typeof writeEventTable>) =>
    (await import('../files/event-files.ts')).writeEventTable(...request),

  eventsIfAny: async (path: string) =>
    existsSync(path) ? (await import('../files/event-files.ts')).readEventTable(path) : null,

  holdsOnlyEvents(path: string) {
    try {
      const file = inspectRecording({ path });
      file.close();
      return file.channels.length === 0;
    } catch {
      return TABLE_EXTENSIONS.includes(extname(path).slice(1).toLowerCase());
    }
  },

  readLogo(path: string) {
    if (statSync(path).size > LARGEST_LOGO_BYTES)
      throw new InputError(`${path} is larger than the 10 MB allowed for a logo.`);
    return new Uint8Array(readFileSync(path));
  },
});
