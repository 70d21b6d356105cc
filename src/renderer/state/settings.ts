import { useSuspenseQuery } from '@tanstack/react-query';
import { useCallback, useEffect, useSyncExternalStore } from 'react';
import { LIBRARY, READER_SETTING, settingsApi } from '../../shared/api/session.ts';
import { call, queryClient, queryOf, refresh } from './api.ts';
import { setWindowReader, useWindowReader } from './reader.ts';

/** What this window has set. Reading it at once, not through a query, keeps a text field's caret in place. */
const latest = new Map<string, unknown>();
const listeners = new Set<() => void>();
const writing = new Set<string>();
/** Slots whose newest value is not on the disk yet, or could not be written. */
const unsaved = new Set<string>();

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** Shows at once and is written at once. Values that come faster than the disk takes them are skipped. */
export async function saveSetting(owner: string, key: string, value: unknown): Promise<void> {
  const slot = `${owner} ${key}`;
  latest.set(slot, value);
  unsaved.add(slot);
  listeners.forEach((listener) => listener());
  if (writing.has(slot)) return;
  writing.add(slot);
  try {
    do {
      value = latest.get(slot);
      await call(settingsApi.set, { owner, key, value });
    } while (!Object.is(value, latest.get(slot)));
    unsaved.delete(slot);
  } finally {
    writing.delete(slot);
  }
}

/** A kept value of a recording, a study or `LIBRARY`. Pass a fallback that is the same object on every render. */
export function useSetting<T>(owner: string, key: string, fallback: T): [T, (value: T) => void] {
  const { data: stored } = useSuspenseQuery({ ...queryOf(settingsApi.all, { owner }), gcTime: Infinity });
  const value =
    useSyncExternalStore(subscribe, () => latest.get(`${owner} ${key}`)) ?? stored[key] ?? fallback;
  return [value as T, useCallback((next: T) => void saveSetting(owner, key, next), [owner, key])];
}

async function readAgain(owner: string, key: string): Promise<void> {
  const slot = `${owner} ${key}`;
  if (unsaved.has(slot)) return;
  const before = latest.get(slot);
  const { queryKey, queryFn } = queryOf(settingsApi.all, { owner });
  const stored = (await queryFn())[key];
  const shown = before ?? queryClient.getQueryData<Record<string, unknown>>(queryKey)?.[key];
  if (latest.get(slot) !== before || JSON.stringify(stored) === JSON.stringify(shown)) return;
  latest.set(slot, stored);
  listeners.forEach((listener) => listener());
}

/** Takes up what another browser tab has made of a setting, which the next edit here would otherwise undo. */
export function useOtherTabs(owner: string, key: string): void {
  useEffect(() => {
    const read = (): void => void readAgain(owner, key);
    read();
    window.addEventListener('focus', read);
    return () => window.removeEventListener('focus', read);
  }, [owner, key]);
}

/** The name that this window's reader gave, or empty. A new window starts with the last one given. */
export function useNamedReader(): [string, (name: string) => void] {
  return [useWindowReader(({ name }) => name ?? ''), nameReader];
}

const TYPING_PAUSE_MS = 300;
let typing: number | undefined;

function nameReader(name: string): void {
  setWindowReader(name);
  void saveSetting(LIBRARY, READER_SETTING, name);
  // What Undo would do depends on the reader.
  clearTimeout(typing);
  typing = window.setTimeout(() => void refresh('events'), TYPING_PAUSE_MS);
}
