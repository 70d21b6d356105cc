import { readFileSync, statSync } from 'node:fs';
import { InputError } from '../../core/errors.ts';
import { reportApi, type ReportPreview } from '../../shared/api/report.ts';
import { writeAtomically } from '../files/atomic.ts';
import { handle, type Services } from '../handler.ts';
import { contentOf, digestOf } from '../report/content.ts';
import reportJob from '../report/report.job.ts';
import { studyReport } from '../report/study-report.ts';

const LARGEST_LOGO_BYTES = 10_000_000;

function render(
  studyId: string,
  anonymised: boolean,
  { library, jobs }: Services,
  tag: string,
): Promise<ReportPreview> {
  return studyReport(library, studyId, anonymised, (input) =>
    jobs.run(reportJob, input, { title: 'Setting the report', tag }),
  );
}

export default [
  handle(reportApi.figures, ({ studyId }, { library }) =>
    library.reports.figures(studyId).map(({ id, title, caption }) => ({ id, title, caption })),
  ),

  handle(reportApi.addFigure, (figure, { library, changed }) => {
    library.reports.addFigure(figure.studyId, figure);
    changed('report');
  }),

  handle(reportApi.editFigure, (figure, { library, changed }) => {
    library.reports.editFigure(figure.studyId, figure);
    changed('report');
  }),

  handle(reportApi.removeFigure, ({ studyId, id }, { library, changed }) => {
    library.reports.removeFigure(studyId, id);
    changed('report');
  }),

  handle(reportApi.readLogo, ({ path }) => {
    if (statSync(path).size > LARGEST_LOGO_BYTES)
      throw new InputError(`${path} is larger than the 10 MB allowed for a logo.`);
    return new Uint8Array(readFileSync(path));
  }),

  handle(reportApi.preview, ({ studyId, anonymised }, services) =>
    render(studyId, anonymised, services, 'report preview'),
  ),

  handle(reportApi.export, async ({ studyId, anonymised, path }, services) => {
    const { bytes } = await render(studyId, anonymised, services, `report export ${path}`);
    writeAtomically(path, bytes);
  }),

  handle(reportApi.sign, async ({ studyId, signedBy, digest, warnings }, { library, jobs, changed }) => {
    const content = contentOf(library, studyId);
    if (digestOf(content) !== digest)
      throw new InputError('The report has changed since this preview. Read it again, then sign.');
    if (!content.draft.impression.trim()) throw new InputError('Write the impression before signing.');
    const version = (library.reports.signatures(studyId)[0]?.version ?? 0) + 1;
    const signature = { version, signedBy, signedAt: new Date().toISOString() };
    const pdf = await jobs.run(
      reportJob,
      { content, anonymised: false, signature },
      { title: 'Signing the report', tag: `report signing ${studyId}` },
    );
    const unseen = pdf.warnings.find((warning) => !warnings.includes(warning));
    if (unseen)
      throw new InputError(`The report was not signed, as it would differ from the preview. ${unseen}`);
    library.reports.keepSigned(studyId, signature, digest, pdf);
    changed('report');
  }),

  handle(reportApi.signatures, ({ studyId }, { library }) => library.reports.signatures(studyId)),

  handle(reportApi.exportSigned, ({ studyId, version, path }, { library }) =>
    writeAtomically(path, library.reports.signedPdf(studyId, version).bytes),
  ),
];
