import { dicomApi, dicomTag } from '../../../shared/api/dicom.ts';
import { handle } from './handler.ts';

// The converter is loaded only when it is wanted, to keep the launch short.
export default [
  handle(dicomApi.list, async ({ studyId, folder }, { jobs }) => {
    const { default: job } = await import('../images/list-series.job.ts');
    return jobs.run(job, folder, { title: 'Reading the scanner’s files', tag: dicomTag(studyId) });
  }),

  handle(dicomApi.add, async ({ studyId, folder, choices }, services) => {
    await (await import('../images/add-images.ts')).addImages(services, studyId, { folder, choices });
    services.changed('fmri');
  }),
];
