/** Clock times without a zone, as ISO text. They are reckoned as if in UTC, so no zone or summer time shifts them. */

export const DAY_SECONDS = 86_400;

/** Null for a day that the calendar lacks. */
export function isoDate(year: number, month: number, day: number): string | null {
  const date = new Date(Date.UTC(year, month - 1, day));
  const real =
    date.getUTCFullYear() === year && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return real && year <= 9999 ? date.toISOString().slice(0, 10) : null;
}

export function isoTime(date: string | null, hours: number, minutes: number, seconds: number): string | null {
  if (!date || !(hours < 24 && minutes < 60 && seconds <= 60)) return null;
  return addSeconds(`${date}T00:00:00`, hours * 3600 + minutes * 60 + seconds);
}

/** The time to the whole second, and the fraction of a second after it. */
export function splitSecond(time: string): { whole: string; fraction: number } {
  return { whole: time.slice(0, 19), fraction: Number(`0${time.slice(19)}`) };
}

/** Exact to the microsecond, which is finer than `Date` goes. */
export function addSeconds(time: string, seconds: number): string {
  const { whole, fraction } = splitSecond(time);
  const microseconds = Math.round((fraction + seconds) * 1e6);
  const wholeSeconds = Math.floor(microseconds / 1e6);
  const left = microseconds - wholeSeconds * 1e6;
  const clock = new Date(Date.parse(`${whole}Z`) + wholeSeconds * 1000).toISOString().slice(0, 19);
  return left > 0 ? `${clock}.${String(left).padStart(6, '0')}` : clock;
}

export function secondsBetween(earlier: string, later: string): number {
  const [from, to] = [splitSecond(earlier), splitSecond(later)];
  return (Date.parse(`${to.whole}Z`) - Date.parse(`${from.whole}Z`)) / 1000 + to.fraction - from.fraction;
}

/** Clears the noise that sums of decimal seconds pick up in binary. */
export function tidySeconds(seconds: number): number {
  return Math.round(seconds * 1e9) / 1e9 + 0;
}
