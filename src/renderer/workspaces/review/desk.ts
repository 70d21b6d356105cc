/** What the reader is looking at and pointing to. It outlives a visit to another workspace. */
import { createStore, type StoreApi, useStore } from 'zustand';
import { type Span, touches } from '../../../core/eeg/events.ts';
import type { Page } from '../../../core/review/page.ts';
import { settingsApi } from '../../../shared/api/session.ts';
import { timelineOf } from '../../../shared/study.ts';
import { useLoaded } from '../../state/api.ts';
import { useCurrent } from '../../state/current.ts';
import { type EventFilter, NO_FILTER } from './events/event-filter.ts';

/** An instant or a span, on some traces; the first is the one that is measured. */
export interface Selection extends Span {
  traces: string[];
}

interface Desk extends Span {
  /** The page on the screen, which can lag the one asked for by `onset` and `duration`. */
  painted: Page | null;
  cursor: Selection | null;
  /** Where the mouse rests. */
  pointer: Selection | null;
  selectedId: number | null;
  filter: EventFilter;
  isPlaying: boolean;
}

export const POSITION_SETTING = 'position';

const desks = new Map<string, StoreApi<Desk>>();

function deskOf(timelineId: string, onset: number): StoreApi<Desk> {
  const fresh = {
    painted: null,
    cursor: null,
    pointer: null,
    selectedId: null,
    filter: NO_FILTER,
    isPlaying: false,
  };
  if (!desks.has(timelineId))
    desks.set(
      timelineId,
      createStore<Desk>(() => ({ onset, duration: 0, ...fresh })),
    );
  return desks.get(timelineId)!;
}

export function useDeskStore(): StoreApi<Desk> {
  const timelineId = timelineOf(useCurrent().recording);
  // Only the stored value is read: following it would redraw every panel each time it is saved.
  return deskOf(timelineId, Number(useLoaded(settingsApi.all, { owner: timelineId })[POSITION_SETTING] ?? 0));
}

export function useDesk<T>(pick: (desk: Desk) => T): T {
  return useStore(useDeskStore(), pick);
}

/** What a key acts on: the cursor if it is on the page, else the mouse, else the middle of the page. */
export function focusOf(desk: Desk): Selection {
  if (desk.cursor && touches(desk.cursor, desk)) return desk.cursor;
  return desk.pointer ?? { onset: desk.onset + desk.duration / 2, duration: 0, traces: [] };
}

/** What a head plot shows: the cursor, else the selected event, else the moment under the mouse. */
export function pointedAt(desk: Desk, selected: Span | undefined): Span | null {
  return [desk.cursor, selected].find((span) => span && touches(span, desk)) ?? desk.pointer;
}

export function spanBetween(a: number, b: number): Span {
  return { onset: Math.min(a, b), duration: Math.abs(a - b) };
}
