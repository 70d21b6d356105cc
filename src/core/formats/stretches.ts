/** Lays the stretches of a paused or cut recording on the time line. */
import { endOf } from '../eeg/events.ts';
import { counted } from '../wording.ts';
import { tidySeconds } from './local-time.ts';
import type { StoredSegment } from './stored.ts';

export interface RecordedStretch {
  samples: number;
  /** Seconds after the first stretch began; absent when the file does not say. */
  clockSeconds?: number;
}

/**
 * Each stretch is a segment. One that the clock puts within `toleranceSeconds` of the last one's end, or before it,
 * follows on without a gap.
 */
export function placeStretches(
  stretches: readonly RecordedStretch[],
  rateHz: number,
  warnings: string[],
  toleranceSeconds = 0.5 / rateHz,
): StoredSegment[] {
  const segments: StoredSegment[] = [];
  let [stored, end, overlaps] = [0, 0, 0];
  for (const { samples, clockSeconds = end / rateHz } of stretches.filter((stretch) => stretch.samples > 0)) {
    const pause = stored > 0 ? clockSeconds - end / rateHz : 0;
    if (pause < -toleranceSeconds) overlaps++;
    const start = pause > toleranceSeconds ? Math.round(clockSeconds * rateHz) : end;
    segments.push({ onset: start / rateHz, duration: samples / rateHz, storedSeconds: stored / rateHz });
    stored += samples;
    end = start + samples;
  }
  if (overlaps > 0) {
    warnings.push(
      `The clock runs backwards in ${counted(overlaps, 'place')}. The stretches are shown in file order, so later times may be wrong.`,
    );
  }
  return segments;
}

/** Segments that meet at the given samples, where the file marks a break and does not say how long it was. */
export function brokenAt(
  breaks: readonly number[],
  samples: number,
  rateHz: number,
  warnings: string[],
): StoredSegment[] {
  const starts = [...new Set([0, ...breaks])].filter((at) => at >= 0 && at < samples).sort((a, b) => a - b);
  if (starts.length > 1) {
    warnings.push(
      `The recording is in ${starts.length} segments, shown end to end. Clock times after the first break leave out the pauses.`,
    );
  }
  const stretches = starts.map((start, index) => ({ samples: (starts[index + 1] ?? samples) - start }));
  return placeStretches(stretches, rateHz, warnings);
}

/** Where a moment that is counted in recorded time alone lies once the gaps are put in. */
export function onTimeLine(segments: readonly StoredSegment[], storedSeconds: number): number {
  const segment = segments.findLast((each) => each.storedSeconds <= storedSeconds + 1e-9) ?? segments[0];
  return tidySeconds(storedSeconds + (segment ? segment.onset - segment.storedSeconds : 0));
}

export function isRecorded(
  segments: readonly StoredSegment[],
  seconds: number,
  slackSeconds: number,
): boolean {
  return segments.some(
    (segment) => seconds >= segment.onset - slackSeconds && seconds <= endOf(segment) + slackSeconds,
  );
}

/** Calls `read` for each part of stored samples [first, first + count) that lies in one of the pieces. */
export function acrossPieces<Piece extends { first: number; samples: number }>(
  pieces: readonly Piece[],
  first: number,
  count: number,
  read: (piece: Piece, skip: number, length: number, done: number) => void,
): void {
  let [low, high] = [0, pieces.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (pieces[middle].first + pieces[middle].samples > first) high = middle;
    else low = middle + 1;
  }
  for (; low < pieces.length && pieces[low].first < first + count; low++) {
    const piece = pieces[low];
    const from = Math.max(first, piece.first);
    const to = Math.min(first + count, piece.first + piece.samples);
    if (to > from) read(piece, from - piece.first, to - from, from - first);
  }
}
