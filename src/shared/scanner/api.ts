import { z } from 'zod';
import type { StudyRecording } from '../study.ts';
import { endpoint } from '../endpoint.ts';

/** The run that is kept with a cleaned copy. Its result is a `Cleaning`. */
export const CLEAN_RUN = { name: 'clean', title: 'Scanner cleaning', version: 2 } as const;

export function cleanTag(originalId: string): string {
  return `${originalId} ${CLEAN_RUN.name}`;
}

const recordingId = z.string();

export const scannerApi = {
  hasArtefact: endpoint('scanner.hasArtefact', z.object({ recordingId })).returns<boolean>(),
  /** Makes the cleaned copy of a time line, or replaces the one it has, and gives it. */
  clean: endpoint(
    'scanner.clean',
    z.object({
      recordingId,
      parameters: z.record(z.string(), z.unknown()).default({}),
      /** Heartbeats that a reader has edited are used as they stand, unless this is set. */
      findBeatsAgain: z.boolean().default(false),
    }),
  ).returns<StudyRecording>(),
};
