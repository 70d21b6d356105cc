/** Numbers and times as people and spreadsheets spell them. */
import { addSeconds, DAY_SECONDS, isoDate, isoTime } from '../local-time.ts';
import { parseDecimal } from '../text.ts';

const MISSING = /^(|#?n\/?a|n\.a\.?|nan|null|none|[-–—?.])$/i;
const CLOCK = /^([+-]?)(?:(\d{1,4}):)?(\d{1,4}):(\d\d?(?:[.,]\d+)?)\s*(?:([ap])\.?m\.?)?$/i;
/** `14.35.20`, `14h35m20` and `2 min 5 s`. */
const DOTTED = /^(\d\d?)\.(\d\d)\.(\d\d(?:[.,]\d+)?)(\s*[ap]\.?m\.?)?$/i;
const LETTERED = /^(?:(\d+) ?h ?)?(\d+) ?(?:m|min|') ?(\d\d?(?:[.,]\d+)?) ?(?:s|sec|"|'')?$/i;
/** `d2 03:15:00` and `Day 2, 03:15:00`, in which the recording starts on day 1. */
const ON_DAY = /^(?:(?:d|day|tag|jour|j|d[ií]a)\.? ?(\d\d?)[\s,:/-]+|(\d\d?) +)(\d\d?[:.h].*)$/i;
/** `1 day, 3:15:00`, `1d 03:15:00` and `1.03:15:00`, which count whole days gone by. */
const AFTER_DAYS = /^(\d\d?)(?: ?(?:d|days?),? +|\.(?=\d\d:))(\d\d?:.*)$/i;
/** MNE marks a header's clock as UTC, whatever its zone. */
const DATE_TIME = /^(\d{1,4})[-./](\d\d?)[-./](\d{1,4})(?:T|,? +)(.+?)(?:Z|\+00:?00)?$/;
const UNIT_SUFFIX = /(?<=\d)\s*(ms|s|secs?|seconds?)$/i;
/** `1,234` and `1.234`: thousands to some, a decimal fraction to others. */
const TWO_WAYS = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;
const GROUPED = /^[+-]?[1-9]\d{0,2}([.,'’\s])(?:\d{2,3}\1)*\d{3}(?:(?!\1)[.,]\d+)?$/;

export type TimeCell =
  | { form: 'number'; value: number; unit?: 's' | 'ms' }
  /** `value` takes the mark as decimal. */
  | { form: 'two-ways'; value: number; unit?: 's' | 'ms'; mark: string }
  | { form: 'clock'; value: number; hasHours: boolean; isTimeOfDay: boolean; isElapsed?: true }
  | { form: 'day'; day: number; value: number }
  /** Two readings where the day and the month could change places. */
  | { form: 'date'; readings: string[] };

export function isMissing(cell = ''): boolean {
  return MISSING.test(cell);
}

function plain(cell: string): string {
  return cell
    .normalize('NFKC')
    .replace(/^[−–]/, '-')
    .replace(/^'(?=\d)|^="(.*)"$/, '$1');
}

function parseClock(typed: string): (TimeCell & { form: 'clock' }) | null {
  const text = typed
    .replace(DOTTED, '$1:$2:$3$4')
    .replace(LETTERED, '$1:$2:$3')
    .replace(/^:(?=\d+:\d)/, '');
  const [, sign, hours, minutes, seconds, half] = CLOCK.exec(text) ?? [];
  if (!seconds || parseDecimal(seconds) >= 60 || (hours && Number(minutes) >= 60) || (half && !hours))
    return null;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours ?? 0);
  const value = (sign === '-' ? -1 : 1) * (hour * 3600 + Number(minutes) * 60 + parseDecimal(seconds));
  return { form: 'clock', value, hasHours: Boolean(hours), isTimeOfDay: Boolean(half) };
}

/** After a day or a date, one colon parts hours and minutes. */
function timeOfDay(text: string): number | undefined {
  const clock = parseClock(text.replace(/^(\d\d?):(\d\d)(?=\s*[ap]|$)/i, '$1:$2:00'));
  return clock?.hasHours && clock.value >= 0 && clock.value < DAY_SECONDS ? clock.value : undefined;
}

function parseDate(text: string): TimeCell | null {
  const [, first, second, third, time = ''] = DATE_TIME.exec(text) ?? [];
  const seconds = timeOfDay(time);
  if (seconds === undefined) return null;
  const [a, b, c] = [first, second, third].map(Number);
  const year = c < 100 ? 2000 + c : c;
  const dates =
    first.length === 4
      ? [isoDate(a, b, c)]
      : [isoDate(year, b, a), ...(text.includes('/') ? [isoDate(year, a, b)] : [])];
  const readings = [...new Set(dates)]
    .flatMap((date) => isoTime(date, 0, 0, 0) ?? [])
    .map((midnight) => addSeconds(midnight, seconds));
  return readings.length > 0 ? { form: 'date', readings } : null;
}

function parseWithDay(text: string): TimeCell | null {
  const [, days, rest = ''] = AFTER_DAYS.exec(text) ?? [];
  const clock = parseClock(rest);
  if (clock?.hasHours) return { ...clock, value: Number(days) * DAY_SECONDS + clock.value, isElapsed: true };
  const [, named, bare, time = ''] = ON_DAY.exec(text) ?? [];
  const value = timeOfDay(time);
  return value === undefined ? null : { form: 'day', day: Number(named ?? bare), value };
}

/** Null when the cell is neither a number nor a time. */
export function parseTimeCell(cell = ''): TimeCell | null {
  const text = plain(cell);
  const isPlainNumber = /^[\d-]*[.,]?\d*$/.test(text);
  const time = isPlainNumber ? null : (parseClock(text) ?? parseWithDay(text) ?? parseDate(text));
  if (time) return time;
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
