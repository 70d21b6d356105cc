/** Numbers and times as people and spreadsheets spell them. */
import { parseDecimal } from '../text.ts';

const MISSING = /^(|#?n\/?a|n\.a\.?|nan|null|none|[-–—?.])$/i;
const CLOCK = /^([+-]?)(?:(\d{1,4}):)?(\d{1,4}):(\d\d?(?:[.,]\d+)?)\s*(?:([ap])\.?m\.?)?$/i;
const DATE_TIME = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d(?:[.,]\d+)?)$/;
const UNIT_SUFFIX = /(?<=\d)\s*(ms|s|secs?|seconds?)$/i;
/** `1,234` and `1.234`: thousands to some, a decimal fraction to others. */
const TWO_WAYS = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;
const GROUPED = /^[+-]?[1-9]\d{0,2}([.,'’\s])(?:\d{2,3}\1)*\d{3}(?:(?!\1)[.,]\d+)?$/;

export type TimeCell =
  | { form: 'number'; value: number; unit?: 's' | 'ms' }
  /** `value` takes the mark as decimal. */
  | { form: 'two-ways'; value: number; unit?: 's' | 'ms'; mark: string }
  | { form: 'clock'; value: number; hasHours: boolean; isTimeOfDay: boolean }
  | { form: 'date'; iso: string };

export function isMissing(cell = ''): boolean {
  return MISSING.test(cell);
}

function plain(cell: string): string {
  return cell
    .normalize('NFKC')
    .replace(/^[−–]/, '-')
    .replace(/^'(?=\d)|^="(.*)"$/, '$1');
}

function parseClock(text: string): TimeCell | null {
  const [, sign, hours, minutes, seconds, half] = CLOCK.exec(text) ?? [];
  if (!seconds || parseDecimal(seconds) >= 60 || (hours && Number(minutes) >= 60) || (half && !hours))
    return null;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours ?? 0);
  const value = (sign === '-' ? -1 : 1) * (hour * 3600 + Number(minutes) * 60 + parseDecimal(seconds));
  return { form: 'clock', value, hasHours: Boolean(hours), isTimeOfDay: Boolean(half) };
}

/** Null when the cell is neither a number nor a time. */
export function parseTimeCell(cell = ''): TimeCell | null {
  const text = plain(cell);
  if (text.includes(':')) {
    const [, date, time] = DATE_TIME.exec(text) ?? [];
    return date ? { form: 'date', iso: `${date}T${time.replace(',', '.')}` } : parseClock(text);
  }
  const suffix = UNIT_SUFFIX.exec(text);
  const digits = suffix ? text.slice(0, suffix.index) : text;
  const unit = suffix ? (/^ms/i.test(suffix[1]) ? 'ms' : 's') : undefined;
  const mark = TWO_WAYS.exec(digits)?.[1];
  if (mark) return { form: 'two-ways', value: parseDecimal(digits), unit, mark };
  const groupMark = GROUPED.exec(digits)?.[1];
  const value = digits.endsWith(',')
    ? NaN
    : parseDecimal(groupMark ? digits.replaceAll(groupMark, '') : digits);
  return Number.isNaN(value) ? null : { form: 'number', value, unit };
}

/** The marks that the cells show beyond doubt to be decimal marks, and to be thousands separators. */
export function marksShown(cells: Iterable<string>): { decimal: Set<string>; grouping: Set<string> } {
  const shown = { decimal: new Set<string>(), grouping: new Set<string>() };
  for (const cell of cells) {
    const digits = cell.replace(UNIT_SUFFIX, '');
    if (TWO_WAYS.test(digits)) continue;
    const groupMark = GROUPED.exec(digits)?.[1];
    const lastMark = /([.,])\d+$/.exec(digits)?.[1];
    if (groupMark) shown.grouping.add(groupMark);
    if (lastMark && lastMark !== groupMark) shown.decimal.add(lastMark);
  }
  return shown;
}
