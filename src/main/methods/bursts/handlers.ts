import { burstsApi } from '../../../shared/bursts/api.ts';
import { handle } from '../../frame/handlers/handler.ts';

export default [
  handle(burstsApi.image, async ({ recordingId, preparation, burst }, { recordings }) => {
    const { burstImage } = await import('../../../core/bursts/burst-image.ts');
    return burstImage(recordings.open(recordingId), preparation, burst);
  }),
];
