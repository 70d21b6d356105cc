/** Where the reader is: the workspace, the recording, and the moment that Review was asked to show. */
import { create } from 'zustand';
import { LIBRARY, READER_SETTING, sessionApi, settingsApi } from '../../shared/api/session.ts';
import { studiesApi } from '../../shared/api/studies.ts';
import { type Study, timelineOf } from '../../shared/study.ts';
import { call, queryClient, queryOf, refresh, useLoaded } from './api.ts';
import type { Current } from './current.ts';
import { prefetchEvents } from './events.ts';
import { setWindowReader, windowReader } from './reader.ts';
import { saveSetting } from './settings.ts';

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

export async function restorePlace(): Promise<void> {
  const [settings, studies] = await Promise.all([
    queryClient.fetchQuery(queryOf(settingsApi.all, { owner: LIBRARY })),
    queryClient.fetchQuery(queryOf(studiesApi.list, undefined)),
    queryClient.prefetchQuery(queryOf(sessionApi.info, undefined)),
  ]);
  if (windowReader() === undefined) setWindowReader((settings[READER_SETTING] as string | undefined) ?? '');
  const stored = settings[PLACE_SETTING] as Place | undefined;
  if (stored && locate(studies, stored.recordingId)) {
    await prefetch(stored.recordingId);
    usePlace.setState(stored);
    void call(studiesApi.visit, { recordingId: stored.recordingId! });
  }
  usePlace.subscribe(({ workspace, recordingId }, before) => {
    if (workspace === before.workspace && recordingId === before.recordingId) return;
    void saveSetting(LIBRARY, PLACE_SETTING, { workspace, recordingId });
  });
}

/** What every workspace waits for. Having it first spares a blank screen, which React holds for 300 ms. */
async function prefetch(recordingId: string | null): Promise<void> {
  const studies = queryClient.getQueryData<Study[]>(queryOf(studiesApi.list, undefined).queryKey);
  const recording = locate(studies ?? [], recordingId)?.recording;
  if (!recording) return;
  const owners = [recording.id, timelineOf(recording)];
  await Promise.all([
    prefetchEvents(timelineOf(recording)),
    ...owners.map((owner) => queryClient.prefetchQuery(queryOf(settingsApi.all, { owner }))),
  ]);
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
  const { queryKey, queryFn } = queryOf(studiesApi.list, undefined);
  if (!locate(queryClient.getQueryData<Study[]>(queryKey) ?? [], recordingId)) {
    await refresh('studies');
    queryClient.setQueryData(queryKey, await queryFn());
  }
  await prefetch(recordingId);
  usePlace.setState((place) => ({ recordingId, workspace: workspace ?? place.workspace }));
  void call(studiesApi.visit, { recordingId });
}

function locate(studies: readonly Study[], recordingId: string | null): Current | undefined {
  for (const study of studies) {
    const recording = study.recordings.find(({ id }) => id === recordingId);
    if (recording) return { study, recording };
  }
  return undefined;
}

export function useCurrentIfAny(): Current | undefined {
  return locate(
    useLoaded(studiesApi.list, undefined),
    usePlace((place) => place.recordingId),
  );
}
