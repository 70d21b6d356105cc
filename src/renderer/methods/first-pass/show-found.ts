/** The cards and their figures load when first wanted. */
export async function showFound(): Promise<void> {
  await (await import('./found-dialog.tsx')).showFoundDialog();
}

/** Of a time line: the state of its first pass that the reader has seen, so that no notice repeats it. */
export const FOUND_SEEN_SETTING = 'firstPass.seen';
