import { scannerApi } from '../../shared/api/scanner.ts';
import { handle } from '../handler.ts';

// The methods are loaded only when they are wanted, to keep the launch short.
export default [
  handle(scannerApi.hasArtefact, async ({ recordingId }, { recordings, jobs }) => {
    if (recordings.state(recordingId) !== 'present') return false;
    const { default: job } = await import('../scanner/notice-scanner.job.ts');
    const title = 'Looking for scanner artefact';
    return jobs.run(job, recordings.source(recordingId), { title, tag: `${recordingId} ${job.name}` });
  }),

  handle(scannerApi.clean, async (request, services) =>
    (await import('../scanner/cleaned-copy.ts')).cleanInStudy(request, services),
  ),
];
