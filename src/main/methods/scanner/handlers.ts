import { scannerApi } from '../../../shared/scanner/api.ts';
import { handle } from '../../frame/handlers/handler.ts';

// The methods are loaded only when they are wanted, to keep the launch short.
export default [
  handle(scannerApi.hasArtefact, async ({ recordingId }, { recordings, jobs }) => {
    if ((await recordings.state(recordingId)) !== 'present') return false;
    const { default: job } = await import('./notice-scanner.job.ts');
    const title = 'Looking for scanner artefact';
    return jobs.run(job, recordings.source(recordingId), { title, tag: `${recordingId} ${job.name}` });
  }),

  handle(scannerApi.clean, async (request, services) =>
    (await import('./cleaned-copy.ts')).cleanInStudy(request, services),
  ),
];
