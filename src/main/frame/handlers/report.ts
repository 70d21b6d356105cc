import { InputError } from '../../../core/errors.ts';
import { reportApi, SIGNING_TAG } from '../../../shared/api/report.ts';
import type { Pdf } from '../../../shared/report.ts';
import chosenFiles from '../exchange/chosen-files.task.ts';
import { handle, type Services } from './handler.ts';
import { readAnnotations } from '../reading/file-annotations.ts';
import { contentOf, digestOf } from '../report/content.ts';
import reportJob from '../report/report.job.ts';
import { type StudyReport, studyReport } from '../report/study-report.ts';
import type { Library } from '../studies/library.ts';

const SETTING = 'Setting the report';

/** The newest preview of each library, finished or not. */
const previews = new WeakMap<Library, { key: string; pdf: Promise<Pdf> }>();

/** Equal for two requests that give the same pages. The digest leaves out what only changes their look. */
function keyOf({ digest, request: { content, ...options } }: StudyReport): string {
  return JSON.stringify([
    digest,
    options,
    content.study.id,
    content.views,
    content.letterhead,
    content.paper,
    content.isElapsed,
  ]);
}

/** The pages on screen, or on their way there, are not set a second time. */
async function pdfToExport(report: StudyReport, path: string, { library, jobs }: Services): Promise<Pdf> {
  if (report.signed) return report.signed;
  const setAfresh = (): Promise<Pdf> =>
    jobs.run(reportJob, report.request, { title: SETTING, tag: `report export ${path}` });
  const preview = previews.get(library);
  return preview?.key === keyOf(report) ? preview.pdf.catch(setAfresh) : setAfresh();
}

/** A recording that no one has opened would be reported without its file's marks. A signed report is left as it is. */
async function readMissingAnnotations(studyId: string, services: Services): Promise<void> {
  const { reports, studies } = services.library;
  if (reports.signatures(studyId).length > 0) return;
  for (const { id } of studies.get(studyId).recordings) {
    const job = { title: SETTING, tag: `report annotations ${id}` };
    await readAnnotations(id, services, job).catch((error: unknown) => {
      // The report itself tells of a file that is away.
      if (!(error instanceof InputError)) throw error;
    });
  }
}

export default [
  handle(reportApi.findings, async ({ studyId }, { library }) =>
    (await import('../report/stored-findings.ts')).storedFindings(library, studyId),
  ),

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

  handle(reportApi.readLogo, ({ path }, { disk }) => disk.call(chosenFiles, 'readLogo', path)),

  handle(reportApi.preview, async ({ studyId, anonymised }, services) => {
    const { library, jobs } = services;
    await readMissingAnnotations(studyId, services);
    const report = await studyReport(library, studyId, anonymised, { orDraft: true });
    const { request, signed, digest } = report;
    const pdf = jobs.run(reportJob, { ...request, signed }, { title: SETTING, tag: 'report preview' });
    previews.set(library, { key: keyOf(report), pdf });
    return { ...(await pdf), signature: request.signature, digest };
  }),

  handle(reportApi.export, async ({ studyId, anonymised, path }, services) => {
    const report = await studyReport(services.library, studyId, anonymised);
    await services.disk.call(chosenFiles, 'write', path, (await pdfToExport(report, path, services)).bytes);
  }),

  handle(reportApi.sign, async ({ studyId, signedBy, digest, warnings }, { library, jobs, changed }) => {
    const content = await contentOf(library, studyId);
    if (digestOf(content) !== digest)
      throw new InputError('The report has changed since this preview. Read it again, then sign.');
    if (!content.draft.impression.trim()) throw new InputError('Write the impression before signing.');
    const version = (library.reports.signatures(studyId)[0]?.version ?? 0) + 1;
    const signature = { version, signedBy, signedAt: new Date().toISOString() };
    const { anonymisedCopy, obstacle, ...pdf } = await jobs.run(
      reportJob,
      { content, anonymised: false, signature },
      { title: 'Signing the report', tag: `${SIGNING_TAG} ${studyId}` },
    );
    if (obstacle) throw new InputError(obstacle);
    const unseen = pdf.warnings.find((warning) => !warnings.includes(warning));
    if (unseen)
      throw new InputError(`The report was not signed, as it would differ from the preview. ${unseen}`);
    library.reports.keepSigned(studyId, signature, digest, pdf, anonymisedCopy);
    changed('report');
  }),

  handle(reportApi.signatures, ({ studyId }, { library }) => library.reports.signatures(studyId)),

  handle(reportApi.exportSigned, ({ studyId, version, path, anonymised }, { library, disk }) =>
    disk.call(chosenFiles, 'write', path, library.reports.signedPdf(studyId, version, anonymised).bytes),
  ),
];
