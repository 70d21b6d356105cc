import type { ReportPreview } from '../../../shared/api/report.ts';
import type { Pdf } from '../../../shared/report.ts';
import { defineJob } from '../jobs/job.ts';
import type { ReportOptions } from './compose.ts';
import type { ReportContent } from './content.ts';
import type { SectionPages } from './gather.ts';

export type ReportRequest = ReportOptions & {
  content: ReportContent;
  /** Put before the report's own warnings. */
  notices?: string[];
};

export type ReportOutcome = Omit<ReportPreview, 'signature' | 'digest'> & { anonymisedCopy?: Pdf };

/**
 * Given the `signed` file, it sets no pages and only lists the findings and sections. A report that is being signed
 * is set twice from the same findings, so that its anonymised copy says the same for good.
 */
export default defineJob({
  name: 'report',
  async run(
    { content, signed, notices, ...options }: ReportRequest & { signed?: Pdf },
    context,
  ): Promise<ReportOutcome> {
    // The charts and the PDF writer are large, and only the thread that runs this needs them.
    const { gather } = await import('./gather.ts');
    const warnings = new Set(notices);
    context.progress(0.2, 'Gathering the findings');
    const gathered = await gather(content, (message) => warnings.add(message));
    const listed = { findings: gathered.findings, sections: sectionsOf(gathered.sections) };
    if (signed) return { ...signed, ...listed, doubts: [], obstacle: null };
    context.progress(0.6, 'Setting the pages');
    const [{ composeReport }, { renderPdf }, { doubtsOf }, { whyUnprintable }] = await Promise.all([
      import('./compose.ts'),
      import('./pdf.ts'),
      import('./doubts.ts'),
      import('./fonts.ts'),
    ]);
    const pdf = await renderPdf(composeReport(content, gathered, options));
    const anonymisedCopy = options.signature
      ? await renderPdf(composeReport(content, gathered, { ...options, anonymised: true }))
      : undefined;
    const { name, code } = content.study.patient;
    const obstacle =
      whyUnprintable("The patient's name or number", `${name} ${code}`) ??
      whyUnprintable("The signer's name", options.signature?.signedBy ?? '');
    return {
      ...pdf,
      ...listed,
      warnings: [...warnings, ...pdf.warnings],
      doubts: doubtsOf(content, gathered),
      obstacle,
      anonymisedCopy,
    };
  },
});

function sectionsOf(sections: readonly SectionPages[]): ReportPreview['sections'] {
  return [...Map.groupBy(sections, ({ name }) => name)].map(([name, same]) => ({
    name,
    title: same[0].title,
    hasFigures: same.some(({ body, appendix }) =>
      [...body, ...appendix].some(({ kind }) => kind === 'figure'),
    ),
  }));
}
