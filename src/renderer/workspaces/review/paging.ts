/** Which stretch of the recording a key or a jump leads to. */
import { endOf, type Span } from '../../../core/eeg/events.ts';
import type { RecordingHeader } from '../../../core/eeg/recording.ts';
import { clamp } from '../../../core/stats/descriptive.ts';
import { secondsOfDay } from '../../../shared/time.ts';
import type { Speed } from '../../../shared/review/view-settings.ts';

type Extent = Pick<RecordingHeader, 'durationSeconds' | 'segments'>;

const DAY_SECONDS = 86_400;

export function pageSeconds(speed: Speed, plotWidth: number, pixelsPerMm: number): number {
  return 'secondsPerPage' in speed
    ? speed.secondsPerPage
    : Math.max(1, plotWidth / pixelsPerMm / speed.mmPerSecond);
}

/** Pages start on whole seconds, so that the grid stands still while they turn. */
export function startingAt(seconds: number, duration: number, { durationSeconds }: Extent): number {
  return clamp(Math.floor(seconds), 0, Math.max(0, Math.ceil(durationSeconds - duration)));
}

export function centredOn(seconds: number, duration: number, extent: Extent): number {
  return startingAt(Math.min(seconds, seconds - duration / 2 + 0.5), duration, extent);
}

/** The start of the next or the previous page. Pages that would hold nothing but a gap are passed over. */
export function turned({ onset, duration }: Span, direction: 1 | -1, extent: Extent): number {
  const next = onset + direction * Math.floor(duration);
  const start =
    direction > 0
      ? Math.max(next, extent.segments.find((segment) => endOf(segment) > next)?.onset ?? 0)
      : Math.min(
          next,
          Math.ceil(
            endOf(
              extent.segments.findLast((segment) => segment.onset < next + duration) ?? { onset, duration },
            ) -
              duration +
              1,
          ),
        );
  return startingAt(start, duration, extent);
}

/** Seconds from `508.4`, `8:28.4` or `0:08:28.4`; null for anything else. */
export function parseElapsed(text: string): number | null {
  const typed = text.trim().replace(',', '.').replace(/\s*s$/, '');
  if (!/^\d+(:[0-5]?\d){0,2}(\.\d*)?$/.test(typed)) return null;
  return typed.split(':').reduce((total, part) => 60 * total + Number(part), 0);
}

/** The moment with a time of day, as `14:05` or `14:05:30`: in a recording of days, the one nearest `nearSeconds`. */
export function parseClock(
  text: string,
  startTime: string,
  durationSeconds: number,
  nearSeconds: number,
): number | null {
  const parts = text.split(':').length;
  const ofDay = parts > 1 ? parseElapsed(parts === 2 ? `${text.trim()}:00` : text) : null;
  if (ofDay === null || ofDay >= DAY_SECONDS) return null;
  const first = (ofDay - Math.floor(secondsOfDay(startTime)) + DAY_SECONDS) % DAY_SECONDS;
  const lastDay = Math.max(0, Math.floor((durationSeconds - first) / DAY_SECONDS));
  const day = clamp(Math.round((nearSeconds - first) / DAY_SECONDS), 0, lastDay);
  return Math.max(0, first + day * DAY_SECONDS - (secondsOfDay(startTime) % 1));
}
