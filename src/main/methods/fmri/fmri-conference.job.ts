import { writeAtomically } from '../../frame/files/atomic.ts';
import { defineJob } from '../../frame/jobs/job.ts';
import type { ReportContent } from '../../frame/report/content.ts';

export default defineJob({
  name: 'fmri-conference',
  /** Gives the warnings of the typesetting. */
  async run({ content, path }: { content: ReportContent; path: string }): Promise<string[]> {
    // The PDF writer is large, and only the thread that runs this needs it.
    const [{ conferencePage }, { renderPdf }] = await Promise.all([
      import('./conference-page.ts'),
      import('../../frame/report/pdf.ts'),
    ]);
    const { bytes, warnings } = await renderPdf(conferencePage(content));
    writeAtomically(path, bytes);
    return warnings;
  },
});
