import type { ReportPreview } from '../../shared/api/report.ts';
import type { Library } from '../studies/library.ts';
import type { ReportOptions } from './compose.ts';
import { contentOf, digestOf, type ReportContent } from './content.ts';
import type { RenderedReport } from './report.job.ts';

/** A study's report as it stands: the exact signed file while nothing has changed since, otherwise a draft. */
export async function studyReport(
  library: Library,
  studyId: string,
  anonymised: boolean,
  render: (input: ReportOptions & { content: ReportContent }) => Promise<RenderedReport>,
): Promise<ReportPreview> {
  const content = contentOf(library, studyId);
  const digest = digestOf(content);
  const [newest] = library.reports.signatures(studyId);
  const signature = newest?.digest === digest ? newest : null;
  const rendered = await render({ content, anonymised, signature });
  const signed = signature && !anonymised ? library.reports.signedPdf(studyId, signature.version) : {};
  return { ...rendered, ...signed, signature, digest };
}
