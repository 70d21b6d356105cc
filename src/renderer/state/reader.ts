/** Who is reading in this window. Another window, on the same library, may be another reader's. */
import { create } from 'zustand';

const STORED = 'reader';

/** Empty for a reader who has given no name; undefined until the library's last name is known. */
export const useWindowReader = create<{ name?: string }>(() => ({
  name: sessionStorage.getItem(STORED) ?? undefined,
}));

/** It outlasts a reload, but not the window. */
export function setWindowReader(name: string): void {
  sessionStorage.setItem(STORED, name);
  useWindowReader.setState({ name });
}

export function windowReader(): string | undefined {
  return useWindowReader.getState().name?.trim();
}
