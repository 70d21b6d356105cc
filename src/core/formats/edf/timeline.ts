/** Places the data records of an EDF+ file on the time line. */
import { endOf } from '../../eeg/events.ts';
import { counted } from '../../wording.ts';
import { tidySeconds } from '../local-time.ts';
import type { StoredSegment } from '../stored.ts';

type Stamps = (record: number) => number;

/**
 * How far a time stamp may stray through rounding alone. Writers print at least hundredths of a second, which is
 * exact for most record durations; for those, a little over a millisecond allows for a clock's jitter.
 */
export function stampTolerance(recordSeconds: number): number {
  const exactInHundredths = Math.abs(recordSeconds * 100 - Math.round(recordSeconds * 100)) < 1e-6;
  return Math.min(recordSeconds / 4, exactInHundredths ? 0.0011 : 0.0101);
}

/**
 * The records that do not follow on from the one before. Time only runs forwards, so a run whose ends are the
 * right time apart has no gap inside: halving finds the gaps of a day's recording in a few dozen reads.
 */
function findJumps(stampOf: Stamps, records: number, recordSeconds: number): number[] {
  const tolerance = stampTolerance(recordSeconds);
  const jumps: number[] = [];
  const search = (first: number, firstStamp: number, last: number, lastStamp: number): void => {
    const excess = Math.abs(lastStamp - firstStamp - (last - first) * recordSeconds);
    if (last === first || excess <= tolerance) return;
    if (last === first + 1) {
      if (!Number.isNaN(lastStamp)) jumps.push(last);
      return;
    }
    const middle = Math.floor((first + last) / 2);
    const middleStamp = stampOf(middle);
    search(first, firstStamp, middle, middleStamp);
    search(middle, middleStamp, last, lastStamp);
  };
  search(0, stampOf(0), records - 1, stampOf(records - 1));
  return jumps;
}

/** `stampOf` counts from the first sample. A record with no stamp, or one in the past, follows the one before. */
export function placeRecords(
  stampOf: Stamps,
  records: number,
  recordSeconds: number,
  warnings: string[],
): StoredSegment[] {
  const tolerance = stampTolerance(recordSeconds);
  const starts = [0, ...findJumps(stampOf, records, recordSeconds)];
  const segments: StoredSegment[] = [];
  let overlaps = 0;
  starts.forEach((record, index) => {
    const duration = tidySeconds(((starts[index + 1] ?? records) - record) * recordSeconds);
    const previous = segments.at(-1);
    const onset = previous ? tidySeconds(stampOf(record)) : 0;
    if (previous && onset <= endOf(previous) + tolerance) {
      if (onset < endOf(previous) - tolerance) overlaps++;
      previous.duration = tidySeconds(previous.duration + duration);
    } else segments.push({ onset, duration, storedSeconds: record * recordSeconds });
  });
  if (overlaps > 0) {
    warnings.push(
      `The time stamps run backwards or overlap in ${counted(overlaps, 'place')}. Those records are shown in file order, so later times may be wrong.`,
    );
  }
  return segments;
}
