/** Reads the times of fMRI volumes from a recording's markers. */
import { type EegEvent, LABELS } from '../../eeg/events.ts';
import { median } from '../../stats/descriptive.ts';

export interface MarkedRun {
  /** One for each volume, in seconds. Missing markers are filled in and stray ones dropped. */
  onsets: number[];
  trSeconds: number;
  label: string;
  /** False when the label is not one that scanners use, so that only its regularity speaks for it. */
  named: boolean;
  filled: number;
  dropped: number;
}

/** The label of volumes found before a run's first marker. Scanners discard these, so they have no image. */
export const DUMMY_VOLUME = 'dummy volume';

/** As written by BrainVision Recorder and Analyzer, Net Station and most trigger boxes. */
const SCANNER_LABEL =
  /(^|[^a-z0-9])(R\s*128|TREV|V|V\s*1|TR|T\s+1|vol(ume)?s?|slices?|scan(ner)?|f?MRI?|gradient)($|[^a-z0-9])/i;
/** Regular, but not the scanner's: the amplifier's clock check, and heartbeats. */
const OTHER_TRAINS = /sync\s*(on|off)|heart|beat|pulse artefact|qrs|dummy/i;
/** Anything that repeats faster is a slice. */
export const SHORTEST_TR_SECONDS = 0.25;
export const LONGEST_TR_SECONDS = 12;
/** Without markers, a slower recording is not searched unasked: it cannot have come straight from a scanner. */
export const SLOWEST_UNMARKED_HZ = 500;
const FEWEST_MARKERS = 3;
const FEWEST_UNNAMED_MARKERS = 10;
/** A longer silence is a pause between runs. */
const MOST_MISSING_IN_A_ROW = 5;

export function isScannerLabel(label: string): boolean {
  return SCANNER_LABEL.test(label) && !OTHER_TRAINS.test(label);
}

/**
 * The runs of the likeliest train of markers. Slice markers give volumes when there is a pause between
 * volumes or `trSeconds` is known.
 */
export function volumeRuns(events: readonly EegEvent[], trSeconds?: number): MarkedRun[] {
  const trains = [...Map.groupBy(events, (event) => event.label)]
    .filter(([label]) => !OTHER_TRAINS.test(label))
    .map(([label, marks]) => {
      const times = [...new Set(marks.map((mark) => mark.onset))].sort((a, b) => a - b);
      return runsOf(label, volumeTimes(times, trSeconds));
    })
    .filter((runs) => runs.length > 0);
  const rank = ([{ label, named }]: MarkedRun[]): number => (label === LABELS.volume ? 2 : Number(named));
  const seconds = (runs: MarkedRun[]): number =>
    runs.reduce((total, run) => total + run.onsets.length * run.trSeconds, 0);
  return trains.sort((a, b) => rank(b) - rank(a) || seconds(b) - seconds(a))[0] ?? [];
}

function intervalsOf(times: readonly number[]): number[] {
  return times.slice(1).map((time, index) => time - times[index]);
}

function volumeTimes(times: number[], trSeconds?: number): number[] {
  const intervals = intervalsOf(times);
  const slice = median(intervals);
  const short = intervals.filter((interval) => interval < SHORTEST_TR_SECONDS);
  if (short.length < 0.75 * intervals.length) return times;
  // Marker times are rounded to a sample, which is at most a millisecond or so.
  const afterPause = times.filter((_, i) => i === 0 || intervals[i - 1] > 1.02 * slice + 0.0015);
  const pausedRuns = runsOf('', afterPause, true);
  if (pausedRuns.some((run) => run.onsets.length - run.filled > afterPause.length / 4)) return afterPause;
  if (trSeconds === undefined) return [];
  const starts: number[] = [];
  for (const time of times) {
    if (time - (starts.at(-1) ?? -Infinity) > trSeconds - slice / 2) starts.push(time);
  }
  return starts;
}

function runsOf(label: string, times: number[], named = isScannerLabel(label)): MarkedRun[] {
  const runs: MarkedRun[] = [];
  // Runs may differ in TR, so each round takes the commonest interval among the markers still left.
  for (let left = times; left.length >= FEWEST_MARKERS;) {
    const period = commonestInterval(left);
    const found = period === undefined ? [] : chains(left, period, named);
    if (found.length === 0) break;
    runs.push(...found.map((run) => ({ ...run, label, named })));
    left = left.filter((time) =>
      found.every(({ onsets, trSeconds }) => time < onsets[0] || time > onsets.at(-1)! + 0.9 * trSeconds),
    );
  }
  return runs.sort((a, b) => a.onsets[0] - b.onsets[0]);
}

/** To the next marker that is not just this one doubled. */
function commonestInterval(times: readonly number[]): number | undefined {
  const distinct = times.filter((time, i) => i === 0 || time - times[i - 1] >= 0.8 * SHORTEST_TR_SECONDS);
  const intervals = intervalsOf(distinct)
    .filter((interval) => interval <= LONGEST_TR_SECONDS)
    .sort((a, b) => a - b);
  let best = { first: 0, count: 0 };
  for (let first = 0, end = 0; first < intervals.length; first++) {
    while (end < intervals.length && intervals[end] <= 1.02 * intervals[first]) end++;
    if (end - first > best.count) best = { first, count: end - first };
  }
  return best.count < FEWEST_MARKERS - 1 ? undefined : intervals[best.first + (best.count >> 1)];
}

type Chain = Omit<MarkedRun, 'label' | 'named'>;

function chains(times: readonly number[], period: number, named: boolean): Chain[] {
  const tolerance = named ? Math.max(0.012, 0.01 * period) : 0.005;
  const found: Chain[] = [];
  for (let first = 0; first < times.length; first++) {
    const onsets = [times[first]];
    let [last, kept] = [first, 1];
    for (let next = first + 1; next < times.length; next++) {
      const interval = times[next] - times[last];
      const steps = Math.round(interval / period);
      if (steps > MOST_MISSING_IN_A_ROW + 1) break;
      if (steps === 0 || Math.abs(interval - steps * period) > tolerance) continue;
      for (let step = 1; step < steps; step++) onsets.push(times[last] + (interval * step) / steps);
      onsets.push(times[next]);
      last = next;
      kept++;
    }
    const dropped = last - first + 1 - kept;
    const enough = kept >= (named ? FEWEST_MARKERS : FEWEST_UNNAMED_MARKERS);
    if (!enough || kept < 0.6 * onsets.length || dropped > 1.5 * kept) continue;
    const trSeconds = (times[last] - times[first]) / (onsets.length - 1);
    found.push({ onsets, trSeconds, filled: onsets.length - kept, dropped });
    first = last;
  }
  return found;
}
