import { useSuspenseQuery } from '@tanstack/react-query';
import { useCallback, useSyncExternalStore } from 'react';
import { LIBRARY, READER_SETTING, sessionApi, settingsApi } from '../../shared/api/session.ts';
import { call, queryOf, useLoaded } from './api.ts';

/** What this window has set. Reading it at once, not through a query, keeps a text field's caret in place. */
const latest = new Map<string, unknown>();
const listeners = new Set<() => void>();
const writing = new Set<string>();

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** Shows at once and is written at once. Values that come faster than the disk takes them are skipped. */
export async function saveSetting(owner: string, key: string, value: unknown): Promise<void> {
  const slot = `${owner} ${key}`;
  latest.set(slot, value);
  listeners.forEach((listener) => listener());
  if (writing.has(slot)) return;
  writing.add(slot);
  try {
    do {
      value = latest.get(slot);
      await call(settingsApi.set, { owner, key, value });
    } while (!Object.is(value, latest.get(slot)));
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

export function useReaderName(): string {
  const [name] = useSetting(LIBRARY, READER_SETTING, '');
  const { account } = useLoaded(sessionApi.info, undefined);
  return name.trim() || account;
}
