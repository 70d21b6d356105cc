/** Lengths of time, as a letter gives them. */
import type { Span } from '../../core/eeg/events.ts';
import { counted, formatDuration, formatNumber } from '../format.ts';

/** No more exactly than a letter needs: `50 s`, `3 min 20 s`, `21 min`. */
export function roundedDuration(seconds: number): string {
  if (seconds < 3) return `${formatNumber(seconds)} s`;
  return formatDuration(seconds < 570 ? Math.round(seconds) : 60 * Math.round(seconds / 60));
}

/** `lasting 12 s to 45 s`; nothing where only onsets were marked. */
export function lastingFacts(spans: readonly Span[]): string[] {
  const lengths = spans
    .map(({ duration }) => duration)
    .filter(Boolean)
    .sort((a, b) => a - b);
  if (lengths.length === 0) return [];
  const range = [...new Set([lengths[0], lengths.at(-1)!].map(roundedDuration))].join(' to ');
  return [
    lengths.length < spans.length
      ? `${counted(lengths.length, 'of them', 'of them')} lasting ${range}`
      : `lasting ${range}`,
  ];
}
