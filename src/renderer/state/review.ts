/** What the reader is looking at and pointing to. It outlives a visit to another workspace. */
import { createStore, type StoreApi, useStore } from 'zustand';
import { type Span, touches } from '../../core/eeg/events.ts';
import type { Page } from '../../core/review/page.ts';
import { READ_SETTING } from '../../shared/review/read-pages.ts';
import { timelineOf } from '../../shared/study.ts';
import { useCurrent } from './current.ts';
import { type EventFilter, NO_FILTER } from './event-filter.ts';
import { useStoredSettings } from './settings.ts';

/** An instant or a span, on some traces; the first is the one that is measured. */
export interface Selection extends Span {
  traces: string[];
}

interface ReviewState extends Span {
  /** The page on the screen, which can lag the one asked for by `onset` and `duration`. */
  painted: Page | null;
  cursor: Selection | null;
  /** Where the mouse rests. */
  pointer: Selection | null;
  selectedId: number | null;
  filter: EventFilter;
  isPlaying: boolean;
  /** The stretches that have been on the screen. */
  read: Span[];
  /** What the trends are zoomed to; null for the whole recording. */
  trendView: Span | null;
  areTrendsFull: boolean;
}

export const POSITION_SETTING = 'position';

const reviews = new Map<string, StoreApi<ReviewState>>();

function reviewOf(timelineId: string, stored: Record<string, unknown>): StoreApi<ReviewState> {
  const fresh = {
    onset: Number(stored[POSITION_SETTING] ?? 0),
    read: (stored[READ_SETTING] ?? []) as Span[],
    trendView: null,
    areTrendsFull: false,
    painted: null,
    cursor: null,
    pointer: null,
    selectedId: null,
    filter: NO_FILTER,
    isPlaying: false,
  };
  if (!reviews.has(timelineId))
    reviews.set(
      timelineId,
      createStore<ReviewState>(() => ({ duration: 0, ...fresh })),
    );
  return reviews.get(timelineId)!;
}

export function useReviewStore(): StoreApi<ReviewState> {
  const timelineId = timelineOf(useCurrent().recording);
  // Only the stored values are read: following them would redraw every panel each time they are saved.
  return reviewOf(timelineId, useStoredSettings(timelineId));
}

export function useReview<T>(pick: (review: ReviewState) => T): T {
  return useStore(useReviewStore(), pick);
}

/** What a key acts on: the cursor if it is on the page, else the mouse, else the middle of the page. */
export function focusOf(review: ReviewState): Selection {
  if (review.cursor && touches(review.cursor, review)) return review.cursor;
  return review.pointer ?? { onset: review.onset + review.duration / 2, duration: 0, traces: [] };
}

/** What a head plot shows: the cursor, else the selected event, else the moment under the mouse. */
export function pointedAt(review: ReviewState, selected: Span | undefined): Span | null {
  return [review.cursor, selected].find((span) => span && touches(span, review)) ?? review.pointer;
}

export function spanBetween(a: number, b: number): Span {
  return { onset: Math.min(a, b), duration: Math.abs(a - b) };
}
