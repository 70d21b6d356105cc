import type { Pdf } from '../../../shared/report.ts';
import type { Library } from '../studies/library.ts';
import { contentOf, digestOf } from './content.ts';
import type { ReportRequest } from './report.job.ts';

/** A study's report as it stands, before any page is set. */
export interface StudyReport {
  request: ReportRequest;
  digest: string;
  /** The stored file, while nothing has changed since it was signed. An anonymised copy is always set afresh. */
  signed?: Pdf;
}

export async function studyReport(
  library: Library,
  studyId: string,
  anonymised: boolean,
): Promise<StudyReport> {
  const content = await contentOf(library, studyId);
  const digest = digestOf(content);
  const [newest] = library.reports.signatures(studyId);
  const signature = newest?.digest === digest ? newest : null;
  const signed = signature && !anonymised ? library.reports.signedPdf(studyId, signature.version) : undefined;
  return { request: { content, anonymised, signature }, digest, signed };
}
