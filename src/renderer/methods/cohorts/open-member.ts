import type { Member } from '../../../shared/cohorts/api.ts';
import { studiesApi } from '../../../shared/api/studies.ts';
import { call } from '../../state/api.ts';
import { selectRecording, showMoment } from '../../state/place.ts';

/** Shows a member's EEG in Review. A file that is not yet in the library becomes a study. */
export async function openMember({ origin }: Member, seconds?: number): Promise<void> {
  const recordingId = 'path' in origin ? (await call(studiesApi.openFile, origin)).id : origin.recordingId;
  await selectRecording(recordingId, 'review');
  if (seconds !== undefined) showMoment(seconds);
}
