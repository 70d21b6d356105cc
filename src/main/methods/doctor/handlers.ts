import { doctorApi } from '../../../shared/doctor/api.ts';
import { handle } from '../../frame/handlers/handler.ts';

export default [
  handle(doctorApi.check, async (_, { library, jobs }) => {
    const { default: job } = await import('./doctor.job.ts');
    return jobs.run(job, library.folder, { title: 'Checking this installation', tag: job.name });
  }),
];
