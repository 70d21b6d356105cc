/** Chooses the length of an export's data records and where each one starts. */
import { endOf, type Span } from '../../eeg/events.ts';
import { InputError } from '../../errors.ts';
import { tidySeconds } from '../local-time.ts';
import { fitNumber } from './scale.ts';

/** Consecutive records, in seconds of the source recording. */
export interface RecordRun {
  onset: number;
  records: number;
}

/** Shorter records would spend more of the file on time stamps than on samples. */
const SHORTEST_SECONDS = 0.05;
const LONGEST_USUAL_SECONDS = 2;
/** Slow and odd rates need longer records; this many of the slowest channel's samples are tried. */
const SAMPLES_TRIED = 4096;
const SEGMENTS_WEIGHED = 32;
const ROUNDING = 1e-6;

function recordsFor(seconds: number, recordSeconds: number): number {
  return Math.ceil(seconds / recordSeconds - ROUNDING);
}

/**
 * A record holds a whole number of samples of every channel. Of such lengths, the best is one that the header can
 * state exactly, then one that needs least padding to fill the last record of each stretch, then the nearest to 1 s.
 */
export function chooseRecordSeconds(ratesHz: readonly number[], stretches: readonly Span[]): number {
  const rates = [...new Set(ratesHz)];
  const slowest = Math.min(...rates);
  const weighed = stretches.slice(-SEGMENTS_WEIGHED);
  let best: { seconds: number; faults: number[] } | undefined;
  for (let samples = 1; samples <= Math.max(SAMPLES_TRIED, slowest * LONGEST_USUAL_SECONDS); samples++) {
    const exact = samples / slowest;
    if (
      exact < SHORTEST_SECONDS ||
      rates.some((rate) => Math.abs(rate * exact - Math.round(rate * exact)) > ROUNDING)
    )
      continue;
    const seconds = Number(fitNumber(exact));
    if (exact > LONGEST_USUAL_SECONDS && best?.faults[0] === 0) break;
    const padding = weighed.reduce(
      (sum, { duration }) => sum + recordsFor(duration, exact) * exact - duration,
      0,
    );
    const faults = [
      Math.round(Math.abs(seconds / exact - 1) * 1e11),
      Math.round(padding / ROUNDING),
      Math.abs(Math.log(exact)),
    ];
    const deciding = faults.findIndex((fault, rank) => fault !== best?.faults[rank]);
    if (!best || faults[deciding] < best.faults[deciding]) best = { seconds, faults };
  }
  if (!best) throw new InputError(`EDF cannot hold channels at ${rates.join(', ')} Hz in one file.`);
  return best.seconds;
}

/** A stretch that starts inside the last record of the one before carries that run on. */
export function planRuns(stretches: readonly Span[], recordSeconds: number): RecordRun[] {
  const runs: RecordRun[] = [];
  for (const stretch of stretches) {
    const last = runs.at(-1);
    if (last && stretch.onset <= last.onset + last.records * recordSeconds + ROUNDING) {
      last.records = recordsFor(endOf(stretch) - last.onset, recordSeconds);
    } else
      runs.push({ onset: stretch.onset, records: Math.max(1, recordsFor(stretch.duration, recordSeconds)) });
  }
  return runs;
}

export function spanOfRun({ onset, records }: RecordRun, recordSeconds: number): Span {
  return { onset, duration: tidySeconds(records * recordSeconds) };
}
