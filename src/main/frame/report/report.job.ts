import type { ReportPreview } from '../../../shared/api/report.ts';
import type { Pdf } from '../../../shared/report.ts';
import { defineJob } from '../jobs/job.ts';
import type { ReportOptions } from './compose.ts';
import type { ReportContent } from './content.ts';
import type { Finding } from './findings.ts';

export type ReportRequest = ReportOptions & {
  content: ReportContent /** Put before the report's own warnings. */;
  notices?: string[];
};

/**
 * Given the `signed` file, it sets no pages and only lists the sections. A report that is being signed is set twice
 * from the same findings, so that its anonymised copy says the same for good.
 */
export default defineJob({
  name: 'report',
  async run(
    { content, signed, notices, ...options }: ReportRequest & { signed?: Pdf },
    context,
  ): Promise<Pdf & Pick<ReportPreview, 'sections'> & { anonymisedCopy?: Pdf }> {
    // The charts and the PDF writer are large, and only the thread that runs this needs them.
    const { gatherFindings } = await import('./findings.ts');
    const warnings = new Set(notices);
    context.progress(0.2, 'Gathering the findings');
    const findings = await gatherFindings(content, (message) => warnings.add(message));
    const sections = sectionsOf(findings);
    if (signed) return { ...signed, sections };
    context.progress(0.6, 'Setting the pages');
    const [{ composeReport }, { renderPdf }] = await Promise.all([
      import('./compose.ts'),
      import('./pdf.ts'),
    ]);
    const pdf = await renderPdf(await composeReport(content, findings, options));
    const anonymisedCopy = options.signature
      ? await renderPdf(await composeReport(content, findings, { ...options, anonymised: true }))
      : undefined;
    return { ...pdf, warnings: [...warnings, ...pdf.warnings], sections, anonymisedCopy };
  },
});

function sectionsOf(findings: readonly Finding[]): ReportPreview['sections'] {
  return [...Map.groupBy(findings, ({ name }) => name)].map(([name, same]) => ({
    name,
    title: same[0].section.title,
    hasFigures: same.some(({ blocks }) => blocks.some(({ kind }) => kind === 'figure')),
  }));
}
