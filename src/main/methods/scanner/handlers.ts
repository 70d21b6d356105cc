import { scannerApi } from '../../../shared/scanner/api.ts';
import { handle } from '../../frame/handlers/handler.ts';

// The methods are loaded only when they are wanted, to keep the launch short.
export default [
  handle(scannerApi.hasArtefact, async ({ recordingId }, services) => {
    if ((await services.recordings.state(recordingId)) !== 'present') return false;
    const { holdsGradientArtefact } = await import('../../frame/reading/scanner-artefact.ts');
    const job = { title: 'Looking for scanner artefact', tag: `${recordingId} notice-scanner` };
    return holdsGradientArtefact(services.library.studies.recording(recordingId), services, job);
  }),

  handle(scannerApi.clean, async (request, services) =>
    (await import('./cleaned-copy.ts')).cleanInStudy(request, services),
  ),
];
