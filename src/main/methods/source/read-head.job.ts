import { proposeLandmarks } from '../../../core/source/landmarks.ts';
import { findScalp } from '../../../core/source/scalp.ts';
import type { HeadImage } from '../../../shared/source/api.ts';
import { openSingleImage, readSingleImage } from '../../frame/files/image-files.ts';
import { defineJob } from '../../frame/jobs/job.ts';

export default defineJob({
  name: 'read-head',
  async run(path: string, context): Promise<HeadImage> {
    const file = await openSingleImage(path);
    const { picture, scalp } = findScalp(await readSingleImage(file), file.name);
    context.progress(0.6);
    return {
      picture,
      scalp,
      landmarks: proposeLandmarks(picture, scalp),
      areSidesAssumed: file.orientation === 'assumed',
    };
  },
});
