import { z } from 'zod';
import { endpoint } from '../endpoint.ts';

export const BUNDLE_EXTENSION = 'interictal-study';
export const BACKUP_EXTENSION = 'interictal-backup';
export const LAST_BACKUP_SETTING = 'lastBackup';
/** Of the one job at a time that writes or reads an archive. */
export const ARCHIVE_TAG = 'archive';

/** What an archive says of itself in its first entry. It holds no patient details. */
export const archiveLabel = z.object({
  formatVersion: z.int().positive(),
  kind: z.enum(['bundle', 'backup']),
  programVersion: z.string(),
  createdAt: z.iso.datetime(),
  studies: z.int().nonnegative(),
  withRecordings: z.boolean(),
});
export type ArchiveLabel = z.output<typeof archiveLabel>;

const path = z.string().min(1);
/** Null stands for the whole library. */
const studyId = z.string().nullable();
const packRequest = z.object({
  path,
  studyId,
  withRecordings: z.boolean() /** For a bundle. */,
  anonymised: z.boolean().optional(),
});
export type PackRequest = z.output<typeof packRequest>;

export interface RecordsCheck {
  /** What has been done to the audit log or a signed report by other means than this program. */
  faults: string[];
  /** Stands for every record so far. */
  lastDigest: string;
}

export interface Packed {
  label: ArchiveLabel;
  bytes: number;
  /** Recordings and images that were asked for but are out of reach. */
  missing: string[];
  warnings: string[];
  /** Of the records in the library. */
  lastDigest: string;
}

export interface AuditEntry {
  studyId: string | null;
  at: string;
  author: string;
  action: string;
}

export const libraryApi = {
  /** Writes a study's bundle, or a backup of the library. */
  pack: endpoint('library.pack', packRequest).returns<Packed>(),
  /** How much larger the recordings would make it. */
  recordingBytes: endpoint('library.recordingBytes', z.object({ studyId })).returns<number>(),
  /** Gives the new study's id. */
  importBundle: endpoint('library.importBundle', z.object({ path })).returns<string>(),
  describeBackup: endpoint('library.describeBackup', z.object({ path })).returns<ArchiveLabel>(),
  /** Gives the folder in which the library that was replaced is kept. The window must then load afresh. */
  restore: endpoint('library.restore', z.object({ path })).returns<string>(),
  checkRecords: endpoint('library.checkRecords', z.void()).returns<RecordsCheck>(),
  /** Newest first. */
  auditLog: endpoint('library.auditLog', z.object({ studyId, limit: z.int().positive().optional() })).returns<
    AuditEntry[]
  >(),
};
