import { statSync } from 'node:fs';
import { libraryApi } from '../../../shared/api/library.ts';
import checkRecordsJob from '../studies/check-records.job.ts';
import { checkRecords } from '../studies/seals.ts';
import { handle } from './handler.ts';

/** The records of a database up to this size are checked sooner than a thread would start. */
const SMALL_DATABASE_BYTES = 8 * 1024 * 1024;

export default [
  handle(libraryApi.checkRecords, (_, { library: { database }, jobs }) =>
    statSync(database.path).size <= SMALL_DATABASE_BYTES
      ? checkRecords(database)
      : jobs.run(checkRecordsJob, database.path, { title: 'Checking the records' }),
  ),

  handle(libraryApi.auditLog, ({ studyId, limit }, { library }) => library.log.entries(studyId, limit)),
];
