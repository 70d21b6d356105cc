import { replaceEqualDeep } from '@tanstack/react-query';
import { use, useCallback, useEffect, useSyncExternalStore } from 'react';
import { LIBRARY, READER_SETTING, settingsApi } from '../../shared/api/session.ts';
import { call, refresh } from './api.ts';
import { bridge } from './bridge.ts';
import { setWindowReader, useWindowReader } from './reader.ts';

type Settings = Record<string, unknown>;

/** A failure is kept long enough for those who waited to be shown it, and then tried again. */
const FAILURE_KEPT_MS = 1000;

/** Each owner's settings as they were fetched. They are no query, as a screen reads them in a hundred places. */
const stored = new Map<string, Settings>();
const loading = new Map<string, Promise<Settings>>();
/** What this window has set. Reading it at once keeps a text field's caret in place. */
const latest = new Map<string, unknown>();
const listeners = new Set<() => void>();
const writing = new Set<string>();
/** Slots whose newest value is not on the disk yet, or could not be written. */
const unsaved = new Set<string>();

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

async function fetchSettings(owner: string): Promise<Settings> {
  const settings = await call(settingsApi.all, { owner });
  // What is unchanged stays the same object, so that nothing is drawn again for it.
  stored.set(owner, replaceEqualDeep(stored.get(owner), settings));
  listeners.forEach((listener) => listener());
  return settings;
}

export function loadSettings(owner: string): Promise<Settings> {
  if (!loading.has(owner)) {
    const promise = fetchSettings(owner);
    loading.set(owner, promise);
    promise.then(
      // So marked, it is read by `use` without a wait.
      (value) => void Object.assign(promise, { status: 'fulfilled', value }),
      () => setTimeout(() => loading.delete(owner), FAILURE_KEPT_MS),
    );
  }
  return loading.get(owner)!;
}

bridge.listen((push) => {
  if (push.type === 'changed' && push.topics.includes('settings'))
    for (const owner of stored.keys()) void fetchSettings(owner);
});

/** Waits for an owner's settings, and does not follow their changes. */
export function useStoredSettings(owner: string): Settings {
  // Called every time: React resumes a render that waited here, and its next hook fails if this call is skipped.
  use(loadSettings(owner));
  return stored.get(owner)!;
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
  useStoredSettings(owner);
  const value =
    useSyncExternalStore(subscribe, () => latest.get(`${owner} ${key}`) ?? stored.get(owner)![key]) ??
    fallback;
  return [value as T, useCallback((next: T) => void saveSetting(owner, key, next), [owner, key])];
}

async function readAgain(owner: string, key: string): Promise<void> {
  const slot = `${owner} ${key}`;
  if (unsaved.has(slot)) return;
  const before = latest.get(slot);
  const kept = (await call(settingsApi.all, { owner }))[key];
  const shown = before ?? stored.get(owner)?.[key];
  if (latest.get(slot) !== before || JSON.stringify(kept) === JSON.stringify(shown)) return;
  latest.set(slot, kept);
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
