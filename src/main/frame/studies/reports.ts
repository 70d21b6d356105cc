import { randomUUID } from 'node:crypto';
import { InputError } from '../../../core/errors.ts';
import type { ChosenFigure, SignedVersion } from '../../../shared/api/report.ts';
import { decode, encode } from '../../../shared/codec.ts';
import type { StillFigure } from '../../../shared/figures/figure.ts';
import type { Pdf, ReportSignature } from '../../../shared/report.ts';
import type { AuditLog } from './audit-log.ts';
import type { Database } from './database.ts';
import { addSeal, isAsSigned, reportSeal, type SignedRow } from './seals.ts';

export type StoredFigure = ChosenFigure & { figure: StillFigure };

/** The figures chosen for each study's report, and its signed versions. */
export class Reports {
  private readonly database: Database;
  private readonly log: AuditLog;

  constructor(database: Database, log: AuditLog) {
    this.database = database;
    this.log = log;
  }

  figures(studyId: string): StoredFigure[] {
    return this.database
      .all<ChosenFigure & { figure: Uint8Array }>(
        'SELECT id, title, caption, figure FROM reportFigures WHERE studyId = ? ORDER BY rowid',
        studyId,
      )
      .map((row) => ({ ...row, figure: decode<StillFigure>(row.figure) }));
  }

  addFigure(studyId: string, { title, caption, figure }: Omit<StoredFigure, 'id'>): void {
    this.log.record(studyId, 'Add a figure to the report', () =>
      this.database.insert('reportFigures', {
        id: randomUUID(),
        studyId,
        title,
        caption,
        figure: encode(figure),
      }),
    );
  }

  editFigure(studyId: string, { id, title, caption }: ChosenFigure): void {
    this.log.record(studyId, "Edit a figure's caption", () =>
      this.database.run('UPDATE reportFigures SET title = ?, caption = ? WHERE id = ?', title, caption, id),
    );
  }

  removeFigure(studyId: string, id: string): void {
    this.log.record(studyId, 'Remove a figure from the report', () =>
      this.database.run('DELETE FROM reportFigures WHERE id = ?', id),
    );
  }

  /** The newest first. */
  signatures(studyId: string): SignedVersion[] {
    // A library that was opened only to be read may not have been migrated.
    const pages = this.database.has('seals') ? 'anonymisedPages' : 'NULL';
    return this.database
      .all<Omit<SignedVersion, 'hasAnonymisedCopy'> & { pages: number | null }>(
        `SELECT version, signedBy, signedAt, digest, ${pages} AS pages FROM signedReports WHERE studyId = ? ORDER BY version DESC`,
        studyId,
      )
      .map(({ pages, ...signature }) => ({ ...signature, hasAnonymisedCopy: pages !== null }));
  }

  /** Its warnings were read before it was signed, and later ones, as of a file that has gone, are not about it. */
  signedPdf(studyId: string, version: number, anonymised = false): Pdf {
    const sql = 'SELECT * FROM signedReports WHERE studyId = ? AND version = ?';
    const row = this.database.get<SignedRow>(sql, studyId, version);
    if (!row) throw new InputError(`This study has no signed version ${version}.`);
    if (!isAsSigned(this.database, row)) {
      throw new InputError(
        `Signed version ${version} has been changed in the database since it was signed, so it is withheld. Restore a backup, or sign the report again.`,
      );
    }
    const [bytes, pages] = anonymised ? [row.anonymisedPdf, row.anonymisedPages] : [row.pdf, row.pages];
    if (!bytes || !pages)
      throw new InputError(`Version ${version} was signed before anonymised copies were kept.`);
    return { bytes, pages, warnings: [] };
  }

  keepSigned(studyId: string, signature: ReportSignature, digest: string, pdf: Pdf, anonymised?: Pdf): void {
    const row: SignedRow = {
      studyId,
      ...signature,
      digest,
      pages: pdf.pages,
      pdf: pdf.bytes,
      anonymisedPdf: anonymised?.bytes ?? null,
      anonymisedPages: anonymised?.pages ?? null,
    };
    this.log.record(
      studyId,
      `Sign the report, version ${signature.version}, as ${signature.signedBy}`,
      () => {
        this.database.insert('signedReports', row);
        addSeal(this.database, reportSeal(row));
      },
    );
  }
}
