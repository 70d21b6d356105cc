/** Where the reader is: the workspace, the recording, and the moment that Review was asked to show. */
import { create } from 'zustand';
import { pagesApi } from '../../shared/api/pages.ts';
import { LIBRARY, READER_SETTING, sessionApi } from '../../shared/api/session.ts';
import { studiesApi } from '../../shared/api/studies.ts';
import { type Study, timelineOf } from '../../shared/study.ts';
import { call, queryClient, queryOf, useLoaded } from './api.ts';
import type { Current } from './current.ts';
import { prefetchEvents } from './events.ts';
import { setWindowReader, windowReader } from './reader.ts';
import { loadSettings, saveSetting } from './settings.ts';
import { WORK_LIST } from './work-list.ts';

export type WorkspaceId =
  | 'studies'
  | 'review'
  | 'spikes'
  | 'bursts'
  | 'background'
  | 'networks'
  | 'fmri'
  | 'report'
  | 'cohorts';

interface Moment {
  seconds: number;
  eventId?: number;
}

interface Place {
  workspace: WorkspaceId;
  recordingId: string | null;
  /** Review goes there and then clears it. */
  moment: Moment | null;
}

const PLACE_SETTING = 'place';

export const usePlace = create<Place>(() => ({ workspace: 'studies', recordingId: null, moment: null }));

/** `isLeaving` tells whether a file is about to be opened, so that the work list will not be seen. */
export async function restorePlace(isLeaving: Promise<boolean>): Promise<void> {
  const [settings] = await Promise.all([
    loadSettings(LIBRARY),
    queryClient.prefetchQuery(queryOf(sessionApi.info, undefined)),
  ]);
  if (windowReader() === undefined) setWindowReader((settings[READER_SETTING] as string | undefined) ?? '');
  const stored = settings[PLACE_SETTING] as Place | undefined;
  queryClient.setQueryData(queryOf(studiesApi.holding, { recordingId: null }).queryKey, null);
  if (stored?.recordingId && (await prefetch(stored.recordingId, stored.workspace)))
    usePlace.setState(stored);
  const place = usePlace.getState();
  if (place.workspace === 'studies' && !(await isLeaving)) await queryClient.prefetchQuery(WORK_LIST);
  if (place.recordingId) void call(studiesApi.visit, { recordingId: place.recordingId });
  usePlace.subscribe(({ workspace, recordingId }, before) => {
    if (workspace === before.workspace && recordingId === before.recordingId) return;
    void saveSetting(LIBRARY, PLACE_SETTING, { workspace, recordingId });
  });
}

/** What every workspace waits for. Having it first spares a blank screen, which React holds for 300 ms. False for a recording that is not in the library. */
async function prefetch(recordingId: string, workspace?: WorkspaceId): Promise<boolean> {
  // The page itself tells of a file that cannot be read.
  if (workspace === 'review') call(pagesApi.prepare, { recordingId }).catch(() => {});
  const study = await queryClient.fetchQuery(queryOf(studiesApi.holding, { recordingId }));
  const recording = locate(study, recordingId)?.recording;
  if (!recording) return false;
  await Promise.all([
    prefetchEvents(timelineOf(recording)),
    loadSettings(recording.id),
    loadSettings(timelineOf(recording)),
  ]);
  return true;
}

export function goTo(workspace: WorkspaceId): void {
  usePlace.setState({ workspace });
}

/** Shows a moment of the current recording in Review. */
export function showMoment(seconds: number, eventId?: number): void {
  usePlace.setState({ workspace: 'review', moment: { seconds, eventId } });
}

/** Makes a recording the current one, staying in the same workspace unless another is named. */
export async function selectRecording(recordingId: string, workspace?: WorkspaceId): Promise<void> {
  await prefetch(recordingId, workspace);
  usePlace.setState((place) => ({ recordingId, workspace: workspace ?? place.workspace }));
  void call(studiesApi.visit, { recordingId });
}

function locate(study: Study | null, recordingId: string | null): Current | undefined {
  const recording = study?.recordings.find(({ id }) => id === recordingId);
  return study && recording ? { study, recording } : undefined;
}

export function useCurrentIfAny(): Current | undefined {
  const recordingId = usePlace((place) => place.recordingId);
  return locate(useLoaded(studiesApi.holding, { recordingId }), recordingId);
}
