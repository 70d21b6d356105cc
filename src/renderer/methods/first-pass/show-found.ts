import { create } from 'zustand';

/** True from the moment that the cards are asked for until they close. */
export const useAreCardsUp = create(() => false);

/** The cards and their figures load when first wanted. `open` first opens the recording that they are of. */
export async function showFound(open?: () => Promise<void>): Promise<void> {
  // A key pressed while the cards load must not bring a second set.
  if (useAreCardsUp.getState()) return;
  useAreCardsUp.setState(true);
  try {
    await open?.();
    await (await import('./found-dialog.tsx')).showFoundDialog();
  } finally {
    useAreCardsUp.setState(false);
  }
}

/** Of a time line: the state of its first pass that the reader has seen, so that no notice repeats it. */
export const FOUND_SEEN_SETTING = 'firstPass.seen';
