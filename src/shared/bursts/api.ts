import { z } from 'zod';
import type { BurstImage } from '../../core/bursts/burst-image.ts';
import { endpoint } from '../endpoint.ts';

export const burstsApi = {
  image: endpoint(
    'bursts.image',
    z.object({
      recordingId: z.string(),
      preparation: z.object({ electrode: z.string(), notchHz: z.number().nullable() }),
      burst: z.object({
        onset: z.number().nonnegative(),
        duration: z.number().nonnegative(),
        channels: z.array(z.string()).optional(),
      }),
    }),
  ).returns<BurstImage>(),
};
