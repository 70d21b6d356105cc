/**
 * A chain of digests over the audit log and the signed reports. It shows a record that was changed, added or
 * removed by other means than this program. It has no secret, so whoever works the chain out afresh leaves no
 * trace, except against a last digest that was noted elsewhere.
 */
import { createHash } from 'node:crypto';
import type { AuditEntry, RecordsCheck } from '../../../shared/api/library.ts';
import { counted, formatMoment } from '../../../shared/format.ts';
import type { Database } from './database.ts';

export const DELETION = 'Delete the study';

interface Seal {
  studyId: string | null;
  version: number | null;
  content: string;
}
type SealRow = Seal & { id: number; digest: string };

export interface SignedRow {
  studyId: string;
  version: number;
  signedBy: string;
  signedAt: string;
  digest: string;
  pages: number;
  pdf: Uint8Array;
  anonymisedPdf?: Uint8Array | null;
  anonymisedPages?: number | null;
}

const ENTRIES = 'SELECT studyId, at, author, action FROM auditLog ORDER BY id';
const SIGNED = 'SELECT * FROM signedReports ORDER BY rowid';

function sha256(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex');
}

/** A record's content leaves out its study's id, which changes when a bundle is imported. */
export function entrySeal({ studyId, at, author, action }: AuditEntry): Seal {
  return { studyId, version: null, content: sha256(JSON.stringify([at, author, action])) };
}

export function reportSeal(row: SignedRow): Seal {
  const { studyId, version, signedBy, signedAt, digest, pages, pdf, anonymisedPdf } = row;
  const files = [sha256(pdf), anonymisedPdf ? sha256(anonymisedPdf) : null];
  return { studyId, version, content: sha256(JSON.stringify([signedBy, signedAt, digest, pages, ...files])) };
}

function keyOf({ studyId, version, content }: Seal): string {
  return `${studyId} ${version} ${content}`;
}

function digestAfter(previous: string, seal: Seal): string {
  return sha256(`${previous} ${keyOf(seal)}`);
}

function digestBefore(database: Database, id = Number.MAX_SAFE_INTEGER): string {
  return (
    database.get<SealRow>('SELECT digest FROM seals WHERE id < ? ORDER BY id DESC LIMIT 1', id)?.digest ?? ''
  );
}

/** Call it in the transaction that writes the record. */
export function addSeal(database: Database, seal: Seal): void {
  database.insert('seals', { ...seal, digest: digestAfter(digestBefore(database), seal) });
}

/** Takes the records of a library from before there were seals as they stand. */
export function sealAll(database: Database): void {
  const seals = [
    ...database.each<AuditEntry>(ENTRIES).map(entrySeal),
    ...database.each<SignedRow>(SIGNED).map(reportSeal),
  ];
  for (const seal of seals) addSeal(database, seal);
}

/** Chains on the seals that `copy` brings from another database. A record that was changed there still shows. */
export function joiningSeals(database: Database, copy: () => void): void {
  const last = database.get<SealRow>('SELECT id, digest FROM seals ORDER BY id DESC LIMIT 1');
  copy();
  let digest = last?.digest ?? '';
  for (const seal of database.all<SealRow>('SELECT * FROM seals WHERE id > ? ORDER BY id', last?.id ?? 0))
    database.run('UPDATE seals SET digest = ? WHERE id = ?', (digest = digestAfter(digest, seal)), seal.id);
}

/** A library that was opened only to be read may be from before there were seals. */
function hasSeals(database: Database): boolean {
  return database.has('seals') || database.isCurrent();
}

export function isAsSigned(database: Database, row: SignedRow): boolean {
  if (!hasSeals(database)) return true;
  const { studyId, version, content } = reportSeal(row);
  const seal = database.get<SealRow>(
    'SELECT * FROM seals WHERE studyId = ? AND version = ?',
    studyId,
    version,
  );
  return seal?.content === content && seal.digest === digestAfter(digestBefore(database, seal.id), seal);
}

/** Reads every record, as they stand at one moment. */
export function checkRecords(database: Database): RecordsCheck {
  if (!hasSeals(database)) return { faults: [], lastDigest: '' };
  return database.transaction(() => {
    const { unmatched, isWhole, lastDigest } = followChain(database);
    const takes = (seal: Seal): boolean => unmatched.get(keyOf(seal))?.pop() !== undefined;
    const entries = database
      .each<AuditEntry>(ENTRIES)
      .filter((entry) => !takes(entrySeal(entry)))
      .toArray();
    const reports = database
      .each<SignedRow>(SIGNED)
      .filter((row) => !takes(reportSeal(row)))
      .map(({ studyId, version }) => ({ studyId, version }))
      .toArray();
    const absent = [...unmatched.values()].flat();
    const lostEntries = absent.filter(({ version }) => version === null).length - entries.length;
    const lostReports = absent.filter((seal) => seal.version !== null && isMissed(database, seal));
    const faults = [
      ...reports.map((report) => `${reportName(report)} is not as it was signed.`),
      ...lostReports.map((report) => `${reportName(report)} has been removed.`),
      entries.length > 0 &&
        `The audit log has ${counted(entries.length, 'changed or added entry', 'changed or added entries')}, the first dated ${dateOf(entries[0])}.`,
      lostEntries > 0 && `The audit log has lost ${counted(lostEntries, 'entry', 'entries')}.`,
      !isWhole && 'The chain of digests over the audit log and the signed reports is broken.',
    ];
    return { faults: faults.filter((fault) => fault !== false), lastDigest };
  });
}

function followChain(database: Database): {
  unmatched: Map<string, Seal[]>;
  isWhole: boolean;
  lastDigest: string;
} {
  const unmatched = new Map<string, Seal[]>();
  let [lastDigest, count, isWhole] = ['', 0, true];
  for (const { digest, ...seal } of database.each<SealRow>('SELECT * FROM seals ORDER BY id')) {
    isWhole &&= digest === digestAfter(lastDigest, seal);
    [lastDigest, count] = [digest, count + 1];
    unmatched.set(keyOf(seal), [...(unmatched.get(keyOf(seal)) ?? []), seal]);
  }
  // SQLite's own count of the numbers that it has given out shows a chain whose end was cut off.
  const issued =
    database.get<{ seq: number }>("SELECT seq FROM sqlite_sequence WHERE name = 'seals'")?.seq ?? 0;
  return { unmatched, isWhole: isWhole && issued === count, lastDigest };
}

/** A signed report rightly goes with its study. */
function isMissed(database: Database, { studyId, version }: Seal): boolean {
  return !database.get(
    `SELECT 1 FROM signedReports WHERE studyId = @studyId AND version = @version
     UNION ALL SELECT 1 FROM auditLog WHERE studyId = @studyId AND action = @action`,
    { studyId, version, action: DELETION },
  );
}

function reportName({ studyId, version }: Omit<Seal, 'content'>): string {
  return `Signed version ${version} of study ${studyId?.slice(0, 8)}`;
}

function dateOf({ at }: AuditEntry): string {
  return Number.isNaN(Date.parse(at)) ? at : formatMoment(at);
}
