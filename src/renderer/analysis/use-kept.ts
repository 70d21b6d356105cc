import { create } from 'zustand';

const useValues = create<Record<string, unknown>>(() => ({}));

/** State that outlives the workspace, so that a look at Review loses neither the selection nor the filter. */
export function useKept<T>(key: string, initial: T): [T, (value: T) => void] {
  const value = useValues((values) => values[key] as T | undefined);
  return [value ?? initial, (next) => useValues.setState({ [key]: next })];
}
