/** Times as a reader sees and types them. */
import type { RecordingHeader } from '../core/eeg/recording.ts';
import { clamp } from '../core/stats/descriptive.ts';

const DAY_SECONDS = 86_400;

/** What it takes to print a moment of a recording. Without a start, times are elapsed ones. */
export type TimeLine = Pick<RecordingHeader, 'durationSeconds' | 'startTime'>;

/** Of the library: whether moments are given as elapsed time, in the window and in reports. */
export const ELAPSED_SETTING = 'time.isElapsed';

/** `0:08:28`, or `0:08:28.40` with two decimals. */
export function elapsedText(seconds: number, decimals = 0): string {
  const scale = 10 ** decimals;
  const ticks = decimals > 0 ? Math.round(Math.abs(seconds) * scale) : Math.floor(Math.abs(seconds) + 1e-6);
  const whole = Math.floor(ticks / scale);
  const pad = (value: number, digits = 2): string => String(value).padStart(digits, '0');
  const fraction = decimals > 0 ? `.${pad(ticks % scale, decimals)}` : '';
  return `${seconds < 0 ? '−' : ''}${Math.floor(whole / 3600)}:${pad(Math.floor(whole / 60) % 60)}:${pad(whole % 60)}${fraction}`;
}

/** The first sample's time of day, from a local ISO time. */
export function secondsOfDay(startTime: string): number {
  const [hours, minutes, seconds = 0] = startTime.slice(11).split(':').map(parseFloat);
  return hours * 3600 + minutes * 60 + seconds;
}

/** The time of day, as `09:14:02`; the elapsed time when the file gives no start. */
export function clockText(startTime: string | null, seconds: number, decimals = 0): string {
  if (startTime === null) return elapsedText(seconds, decimals);
  const text = elapsedText((secondsOfDay(startTime) + seconds + DAY_SECONDS) % DAY_SECONDS, decimals);
  // The last instant of a day can round up to 24:00:00.
  return text.replace(/^24/, '0').replace(/^\d:/, '0$&');
}

/** The calendar day of a recording on which a moment lies, from 1. */
export function dayOf(startTime: string, seconds: number): number {
  return Math.floor((secondsOfDay(startTime) + seconds + 1e-6) / DAY_SECONDS) + 1;
}

/** As `clockText`, and with its day, as `D2 09:14:02`, in a recording that meets a time of day twice. */
export function momentText({ startTime, durationSeconds }: TimeLine, seconds: number, decimals = 0): string {
  const rounded = seconds + (decimals > 0 ? 0.5 / 10 ** decimals : 0);
  const day = startTime !== null && durationSeconds > DAY_SECONDS ? `D${dayOf(startTime, rounded)} ` : '';
  return day + clockText(startTime, seconds, decimals);
}

/** Seconds from `508.4`, `8:28.4` or `0:08:28.4`; null for anything else. */
export function parseElapsed(text: string): number | null {
  const typed = text.trim().replace(',', '.').replace(/\s*s$/, '');
  if (!/^\d+(:[0-5]?\d){0,2}(\.\d*)?$/.test(typed)) return null;
  return typed.split(':').reduce((total, part) => 60 * total + Number(part), 0);
}

/**
 * The moment with a time of day, as `14:05` or `14:05:30`. In a recording of days it is the one nearest `nearSeconds`,
 * unless the day is given, as in `D2 14:05`.
 */
export function parseClock(
  text: string,
  startTime: string,
  durationSeconds: number,
  nearSeconds: number,
): number | null {
  const [, givenDay, time] = /^(?:d(?:ay)?\s*(\d+)[\s,]+)?(.*)$/is.exec(text.trim())!;
  const parts = time.split(':').length;
  const ofDay = parts > 1 ? parseElapsed(parts === 2 ? `${time}:00` : time) : null;
  if (ofDay === null || ofDay >= DAY_SECONDS) return null;
  if (givenDay) {
    const seconds = (Number(givenDay) - 1) * DAY_SECONDS + ofDay - secondsOfDay(startTime);
    return seconds > -1 ? Math.max(0, seconds) : null;
  }
  const first = (ofDay - Math.floor(secondsOfDay(startTime)) + DAY_SECONDS) % DAY_SECONDS;
  const lastDay = Math.max(0, Math.floor((durationSeconds - first) / DAY_SECONDS));
  const day = clamp(Math.round((nearSeconds - first) / DAY_SECONDS), 0, lastDay);
  return Math.max(0, first + day * DAY_SECONDS - (secondsOfDay(startTime) % 1));
}

/** A typed moment: a time of day where the time line has a start, else an elapsed time. A plain number is seconds. */
export function parseMoment(
  text: string,
  { startTime, durationSeconds }: TimeLine,
  nearSeconds: number,
): number | null {
  return startTime !== null && text.includes(':')
    ? parseClock(text, startTime, durationSeconds, nearSeconds)
    : parseElapsed(text);
}
