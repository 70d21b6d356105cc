import { z } from 'zod';
import { endpoint } from '../endpoint.ts';

export const cleanedCopyTag = (recordingId: string): string => `${recordingId} ica-copy`;

export const backgroundApi = {
  /** Writes the recording less the components that its newest run removed, in place of any earlier such copy. */
  cleanedCopy: endpoint('background.cleanedCopy', z.object({ recordingId: z.string() })).returns<{
    recordingId: string;
  }>(),
};
