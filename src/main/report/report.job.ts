import type { ReportPreview } from '../../shared/api/report.ts';
import type { Pdf } from '../../shared/report.ts';
import { defineJob } from '../jobs/job.ts';
import type { ReportOptions } from './compose.ts';
import type { ReportContent } from './content.ts';

export type RenderedReport = Pdf & Pick<ReportPreview, 'sections'>;

export default defineJob({
  name: 'report',
  async run(
    { content, ...options }: ReportOptions & { content: ReportContent },
    context,
  ): Promise<RenderedReport> {
    // The charts and the PDF writer are large, and only the thread that runs this needs them.
    const [{ gatherFindings }, { composeReport }, { renderPdf }] = await Promise.all([
      import('./findings.ts'),
      import('./compose.ts'),
      import('./pdf.ts'),
    ]);
    const warnings: string[] = [];
    context.progress(0.2, 'Gathering the findings');
    const findings = await gatherFindings(content, (message) => warnings.push(message));
    context.progress(0.6, 'Setting the pages');
    const pdf = await renderPdf(await composeReport(content, findings, options));
    const sections = [...Map.groupBy(findings, ({ name }) => name)].map(([name, same]) => ({
      name,
      title: same[0].section.title,
      hasFigures: same.some(({ blocks }) => blocks.some(({ kind }) => kind === 'figure')),
    }));
    return { ...pdf, warnings: [...new Set(warnings), ...pdf.warnings], sections };
  },
});
