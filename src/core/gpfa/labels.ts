import { LABELS } from '../eeg/events.ts';

/** Labels of their own let true and false positives each be a condition of an fMRI analysis. */
export function splitLabel(matchesMark: boolean): string {
  return `${LABELS.gpfa} ${matchesMark} positive`;
}

/** Whether a reader's label names GPFA. */
export function isGpfaLabel(label: string): boolean {
  const isSplit = label === splitLabel(true) || label === splitLabel(false);
  return !isSplit && /\bg?pfas?\b|paroxysmal fast/i.test(label.replaceAll('_', ' '));
}

/** A table given as marks may hold other events too. It is taken whole when no label names GPFA. */
export function gpfaMarksIn<Event extends { label: string }>(table: readonly Event[]): Event[] {
  const named = table.filter(({ label }) => isGpfaLabel(label));
  return named.length > 0 ? named : [...table];
}
