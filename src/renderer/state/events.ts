import { useSuspenseQuery } from '@tanstack/react-query';
import { useMemo } from 'react';
import {
  type EditHistory,
  type EventChange,
  type EventEdit,
  type EventList,
  eventsApi,
  type Proposal,
} from '../../shared/api/events.ts';
import { type StudyEvent, timelineOf } from '../../shared/study.ts';
import { call, queryClient, queryOf, refresh } from './api.ts';
import { bridge } from './bridge.ts';
import { useCurrent } from './current.ts';
import { windowReader } from './reader.ts';

/** The newest revision heard of for each time line, so that a list fetched just before a change is not kept. */
const heard = new Map<string, number>();

/** A change arrives both as a push and as the answer to its edit; its revision says whether it is news. */
function apply(change: EventChange): EventChange {
  const { timelineId, revision, put, removed } = change;
  const { queryKey } = queryOf(eventsApi.list, { recordingId: timelineId });
  heard.set(timelineId, Math.max(revision, heard.get(timelineId) ?? 0));
  const list = queryClient.getQueryData<EventList>(queryKey);
  if (list?.revision === revision - 1) {
    const replaced = new Set([...removed, ...put.map(({ id }) => id)]);
    const events = list.events.filter(({ id }) => !replaced.has(id)).concat(put);
    queryClient.setQueryData(queryKey, {
      revision,
      history: change.reader === windowReader() ? change.history : list.history,
      events: events.sort((a, b) => a.onset - b.onset || a.id - b.id),
    });
  } else if (list && list.revision < revision) void queryClient.invalidateQueries({ queryKey });
  return change;
}

/** This window's edits that have yet to be answered. */
let pending: Promise<unknown> = Promise.resolve();

function applied(answer: Promise<EventChange>): Promise<EventChange> {
  const done = answer.then(apply);
  pending = Promise.allSettled([pending, done]).then(() => {});
  return done;
}

/** A large change is only announced. If it was this window's own, the answer brings it. */
async function catchUp(timelineId: string, revision: number): Promise<void> {
  const { queryKey } = queryOf(eventsApi.list, { recordingId: timelineId });
  heard.set(timelineId, Math.max(revision, heard.get(timelineId) ?? 0));
  await pending;
  if ((queryClient.getQueryData<EventList>(queryKey)?.revision ?? revision) < revision)
    await queryClient.invalidateQueries({ queryKey });
}

/** A step that another reader has overtaken is dropped from the history. */
function travel(direction: keyof EditHistory, recordingId: string): Promise<EventChange> {
  return applied(call(eventsApi[direction], { recordingId })).catch((error: unknown) => {
    void refresh('events');
    throw error;
  });
}

bridge.listen((push) => {
  if (push.type === 'eventsOutdated') void catchUp(push.timelineId, push.revision);
  if (push.type === 'events') apply(push.change);
});

async function fetchList(recordingId: string): Promise<EventList> {
  const list = await call(eventsApi.list, { recordingId });
  return list.revision < (heard.get(recordingId) ?? 0) ? fetchList(recordingId) : list;
}

function listQuery(recordingId: string): {
  queryKey: unknown[];
  queryFn(): Promise<EventList>;
  structuralSharing: false;
} {
  const { queryKey } = queryOf(eventsApi.list, { recordingId });
  return { queryKey, queryFn: () => fetchList(recordingId), structuralSharing: false };
}

export function prefetchEvents(timelineId: string): Promise<void> {
  return queryClient.prefetchQuery(listQuery(timelineId));
}

interface EventActions {
  /** One undoable step. `put` in the answer holds the new events first, with their ids. */
  edit(edit: EventEdit): Promise<EventChange>;
  propose(proposal: Proposal): Promise<EventChange>;
  undo(): Promise<EventChange>;
  /** Null when another step than the one described would be taken back. */
  undoIfLast(description: string): Promise<EventChange | null>;
  redo(): Promise<EventChange>;
}

/** The current recording's events, in order of onset. An edit shows here only once it is on the disk. */
export function useEvents(): EventActions & { events: readonly StudyEvent[]; history: EditHistory } {
  const recordingId = timelineOf(useCurrent().recording);
  const { data } = useSuspenseQuery(listQuery(recordingId));
  const actions = useMemo(
    (): EventActions => ({
      edit: (edit) => applied(call(eventsApi.edit, { ...edit, recordingId })),
      propose: (proposal) => applied(call(eventsApi.propose, { ...proposal, recordingId })),
      undo: () => travel('undo', recordingId),
      async undoIfLast(description) {
        await pending;
        const { history } = await queryClient.fetchQuery(listQuery(recordingId));
        return history.undo === description ? travel('undo', recordingId) : null;
      },
      redo: () => travel('redo', recordingId),
    }),
    [recordingId],
  );
  return { ...actions, events: data.events, history: data.history };
}
