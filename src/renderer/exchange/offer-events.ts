import { exchangeApi } from '../../shared/api/exchange.ts';
import { studiesApi } from '../../shared/api/studies.ts';
import { call } from '../state/api.ts';
import { usePlace } from '../state/place.ts';

/**
 * For a file that would not open as a recording: if it holds events, offers to import them into the current one.
 * False when there is nothing to offer.
 */
export async function offerAsEvents(path: string): Promise<boolean> {
  const { recordingId } = usePlace.getState();
  if (!recordingId || !(await call(exchangeApi.holdsOnlyEvents, { path }))) return false;
  const study = await call(studiesApi.holding, { recordingId });
  const recording = study?.recordings.find(({ id }) => id === recordingId);
  if (recording) await (await import('./import-events-dialog.tsx')).importEvents(recording, path);
  return recording !== undefined;
}
