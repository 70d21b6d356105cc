import { burstsApi } from '../../../shared/bursts/api.ts';
import { handle } from '../../frame/handlers/handler.ts';

export default [
  handle(burstsApi.image, async ({ recordingId, preparation, burst }, { recordings }) => {
    const { default: task } = await import('./burst-image.task.ts');
    return recordings.read(recordingId, task, 'draw', preparation, burst);
  }),
];
