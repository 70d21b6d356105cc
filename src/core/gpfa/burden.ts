/** How much GPFA there is in each hour of analysed EEG, the measure that treatment trials follow. */
import { byOnset, endOf, intersectSpans, type Span, totalSeconds } from '../eeg/events.ts';

export interface Burden {
  perHour: number;
  secondsPerHour: number;
}

export interface BurdenBin extends Span, Burden {
  count: number;
  analysedSeconds: number;
}

const HOUR_SECONDS = 3600;
/** Hours, unless the recording is too short to fill a few of them. */
const BIN_SECONDS = [HOUR_SECONDS, 600, 60];
const FEWEST_BINS = 3;

export function burdenOf(events: readonly Span[], analysedSeconds: number): Burden {
  const hours = analysedSeconds / HOUR_SECONDS;
  return { perHour: events.length / hours, secondsPerHour: totalSeconds(events) / hours };
}

/** Those of the events that start in searched time, which is sorted and disjoint. */
function startingIn(events: readonly Span[], searched: readonly Span[]): Span[] {
  let at = 0;
  return events.toSorted(byOnset).filter(({ onset }) => {
    while (at < searched.length && endOf(searched[at]) <= onset) at++;
    return searched[at]?.onset <= onset;
  });
}

/** The burden in the time that was searched. It is NaN when none was. */
export function burdenWithin(events: readonly Span[], searched: readonly Span[]): Burden {
  return burdenOf(startingIn(events, searched), totalSeconds(searched));
}

/** An event counts in the bin where it starts. Bins in which nothing was analysed are left out. */
export function burdenOverTime(events: readonly Span[], searched: readonly Span[]): BurdenBin[] {
  const lastSeconds = endOf(searched.at(-1) ?? { onset: 0, duration: 0 });
  const duration = BIN_SECONDS.find((seconds) => lastSeconds >= FEWEST_BINS * seconds) ?? BIN_SECONDS.at(-1)!;
  const byBin = Map.groupBy(startingIn(events, searched), ({ onset }) => Math.floor(onset / duration));
  return Array.from({ length: Math.ceil(lastSeconds / duration) }, (_, index) => {
    const bin = { onset: index * duration, duration };
    const analysedSeconds = totalSeconds(intersectSpans([bin], searched));
    const inside = byBin.get(index) ?? [];
    return { ...bin, count: inside.length, analysedSeconds, ...burdenOf(inside, analysedSeconds) };
  }).filter(({ analysedSeconds }) => analysedSeconds > 0);
}
