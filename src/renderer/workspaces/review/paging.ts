/** Which stretch of the recording a key or a jump leads to. */
import { endOf, type Span } from '../../../core/eeg/events.ts';
import type { RecordingHeader } from '../../../core/eeg/recording.ts';
import { clamp } from '../../../core/stats/descriptive.ts';
import type { Speed } from '../../../shared/review/view-settings.ts';

type Extent = Pick<RecordingHeader, 'durationSeconds' | 'segments'>;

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
