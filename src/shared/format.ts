/** Numbers and dates as a reader sees them, the same in the window, the terminal and the report. */
import { grouped } from '../core/wording.ts';

export { counted } from '../core/wording.ts';

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

/** A length of time in its two largest units: `0.45 s`, `9 min 58 s`, `24 h`. */
export function formatDuration(seconds: number): string {
  if (seconds < 59.95) return `${formatNumber(seconds, seconds < 10 ? 2 : 1)} s`;
  const [size, large, small] = seconds < 3599.5 ? ([1, 'min', 's'] as const) : ([60, 'h', 'min'] as const);
  const count = Math.round(seconds / size);
  return `${Math.floor(count / 60)} ${large}${count % 60 === 0 ? '' : ` ${count % 60} ${small}`}`;
}

/** `17 Dec 2026`, from a local ISO date or time. Anything else is shown as it was typed. */
export function formatDate(localIso: string): string {
  const [, year, month, day] = /^(\d{4})-(0[1-9]|1[0-2])-(\d\d)/.exec(localIso) ?? [];
  return year ? `${Number(day)} ${MONTHS[Number(month) - 1]} ${year}` : localIso;
}

/** `17 Dec 2026, 09:14` from a recording's local ISO time. */
export function formatDateTime(localIso: string): string {
  return `${formatDate(localIso)}, ${localIso.slice(11, 16)}`;
}

/** The same for a moment stored in UTC, in this computer's time zone. */
export function formatMoment(utcIso: string): string {
  const moment = new Date(utcIso);
  return formatDateTime(new Date(moment.getTime() - moment.getTimezoneOffset() * 60_000).toISOString());
}

/** With at most so many decimals and a true minus sign; a dash for no number. */
export function formatNumber(value: number | null | undefined, decimals = 1): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return '–';
  return grouped(Number(value.toFixed(decimals))).replace('-', '−');
}

export function formatPercent(share: number | null | undefined, decimals = 0): string {
  return typeof share === 'number' && Number.isFinite(share)
    ? `${formatNumber(100 * share, decimals)}%`
    : '–';
}

/** A file's size in decimal units: `3 kB`, `101.4 MB`, `2.5 GB`. */
export function formatBytes(bytes: number): string {
  if (bytes < 1e6) return `${formatNumber(Math.ceil(bytes / 1e3))} kB`;
  return bytes < 1e9 ? `${formatNumber(bytes / 1e6)} MB` : `${formatNumber(bytes / 1e9)} GB`;
}

export function formatP(p: number): string {
  return p < 0.001 ? '< 0.001' : Number.isFinite(p) ? p.toFixed(3) : '–';
}

export function capitalised(text: string): string {
  return text.replace(/^./, (letter) => letter.toUpperCase());
}

/** `A`, `A and B`, `A, B and C`. */
export function listText(items: readonly string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : items.join();
}

export type Fact = [label: string, value: string];
