import { statSync } from 'node:fs';
import { join } from 'node:path';
import { sum } from '../../../core/stats/descriptive.ts';
import { defineDiskTask } from '../jobs/disk.ts';
import { Database } from '../studies/database.ts';
import { DATABASE_FILE, STUDIES_FOLDER } from '../studies/library-folder.ts';
import { labelOf } from './archive-file.ts';
import { filesToCarry } from './study-files.ts';

export default defineDiskTask('archive-facts', {
  label: labelOf,

  /** How much larger the recordings would make a study's bundle, or without a study a backup. */
  recordingBytes(folder: string, studyId: string | null) {
    using database = new Database(join(folder, DATABASE_FILE), { readOnly: true });
    const studies = database.all<{ id: string }>(
      'SELECT id FROM studies WHERE id = coalesce(?, id)',
      studyId,
    );
    const [withThem, without] = [true, false].map((withRecordings) => {
      const files = studies.flatMap(
        ({ id }) =>
          filesToCarry(database, join(folder, STUDIES_FOLDER), id, { studyId, withRecordings }).files,
      );
      return sum(files.map(({ original }) => statSync(original).size));
    });
    return withThem - without;
  },
});
