import { defineJob } from '../jobs/job.ts';
import { Database } from './database.ts';
import { checkRecords } from './seals.ts';

/** A large library's signed reports take seconds to read. */
export default defineJob({
  name: 'check-records',
  async run(databasePath: string) {
    using database = new Database(databasePath, { readOnly: true });
    return checkRecords(database);
  },
});
