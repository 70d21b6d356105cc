import { InputError } from '../../../core/errors.ts';
import type { Pdf } from '../../../shared/report.ts';
import type { Library } from '../studies/library.ts';
import { contentOf, digestOf } from './content.ts';
import type { ReportRequest } from './report.job.ts';

/** A study's report as it stands, before any page is set. */
export interface StudyReport {
  request: ReportRequest;
  digest: string;
  /** The stored file, while nothing has changed since it was signed. */
  signed?: Pdf;
}

/**
 * Only a stored file is ever given as signed. One that was tampered with is refused, or with `orDraft` gives way to
 * a draft that says so, which can be signed afresh.
 */
export async function studyReport(
  library: Library,
  studyId: string,
  anonymised: boolean,
  { orDraft = false } = {},
): Promise<StudyReport> {
  const content = await contentOf(library, studyId);
  const digest = digestOf(content);
  const draft = (...notices: string[]): StudyReport => ({
    request: { content, anonymised, signature: null, notices },
    digest,
  });
  const [signature] = library.reports.signatures(studyId);
  if (signature?.digest !== digest) return draft();
  if (anonymised && !signature.hasAnonymisedCopy) return draft(withoutAnonymisedCopy(signature.version));
  try {
    const signed = library.reports.signedPdf(studyId, signature.version, anonymised);
    return { request: { content, anonymised, signature }, digest, signed };
  } catch (error) {
    if (orDraft && error instanceof InputError) return draft(error.message);
    throw error;
  }
}

function withoutAnonymisedCopy(version: number): string {
  return `Version ${version} was signed before anonymised copies were kept. This one is set afresh and may differ from it, so it is marked as a draft.`;
}
