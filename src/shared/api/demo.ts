import { z } from 'zod';
import type { StudyRecording } from '../study.ts';
import { endpoint } from '../endpoint.ts';

export const DEMO_TAG = 'demo';

export const demoApi = {
  /** Makes the simulated study unless the library has it, and gives the recording to show first. */
  open: endpoint('demo.open', z.void()).returns<StudyRecording>(),
  /** Marks what the simulator planted in a recording, and says how many events that added. */
  markTruth: endpoint('demo.markTruth', z.object({ recordingId: z.string() })).returns<number>(),
};
