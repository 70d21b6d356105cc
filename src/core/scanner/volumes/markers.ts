/** Reads the times of fMRI volumes from a recording's markers. */
import { type EegEvent, LABELS } from '../../eeg/events.ts';
import type { Channel } from '../../eeg/recording.ts';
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
/** Regular, but not the scanner's: the amplifier's clock check, and heartbeats (Analyzer's are “Pulse Artifact”). */
const OTHER_TRAINS = /sync\s*(on|off)|heart|beat|pulse art[ei]fact|qrs|dummy/i;
/** Anything that repeats faster is a slice. */
export const SHORTEST_TR_SECONDS = 0.25;
export const LONGEST_TR_SECONDS = 12;
/** Without markers, a slower recording is not searched unasked: it cannot have come straight from a scanner. */
export const SLOWEST_UNMARKED_HZ = 500;
const FEWEST_MARKERS = 3;
const FEWEST_UNNAMED_MARKERS = 10;
/** A longer silence is a pause between runs. */
const MOST_MISSING_IN_A_ROW = 5;
/** Two repetition times that differ by less than this share are the same. */
export const SAME_TR = 0.01;
/** A volume may reach this share of the TR past a limit, since markers lead or lag the artefact. */
export const SLACK = 0.1;
/** A train marks slices when this share of its intervals is too short for a volume. */
const SLICE_SHARE = 0.75;
const SAME_INTERVAL = 1.02;
/** Marker times are rounded to a sample, which is at most a millisecond or so. */
const ROUNDING_SECONDS = 0.0015;
const DOUBLED_SECONDS = 0.8 * SHORTEST_TR_SECONDS;
/** A trigger that passes through a computer may be late; an unknown label must be as steady as a scanner. */
const JITTER_SECONDS = { named: 0.012, unnamed: 0.005 };
/** A train that needs more mending than this is chance. */
const LEAST_MARKED_SHARE = 0.6;
const MOST_STRAYS_EACH = 1.5;

export function isScannerLabel(label: string): boolean {
  return SCANNER_LABEL.test(label) && !OTHER_TRAINS.test(label);
}

/** Whether the samples are worth searching for a gradient artefact. */
export function mayBeScannerEeg(channels: readonly Channel[], events: readonly EegEvent[]): boolean {
  return channels.some(({ rateHz }) => rateHz >= SLOWEST_UNMARKED_HZ) || scannerMarkers(events).length > 0;
}

export function scannerMarkers(events: readonly EegEvent[]): EegEvent[] {
  const labels = new Set([...new Set(events.map(({ label }) => label))].filter(isScannerLabel));
  return events.filter(({ label }) => labels.has(label));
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
  if (short.length < SLICE_SHARE * intervals.length) return times;
  const afterPause = times.filter(
    (_, i) => i === 0 || intervals[i - 1] > SAME_INTERVAL * slice + ROUNDING_SECONDS,
  );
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
      found.every(
        ({ onsets, trSeconds }) => time < onsets[0] || time > onsets.at(-1)! + (1 - SLACK) * trSeconds,
      ),
    );
  }
  return runs.sort((a, b) => a.onsets[0] - b.onsets[0]);
}

/** To the next marker that is not just this one doubled. */
function commonestInterval(times: readonly number[]): number | undefined {
  const distinct = times.filter((time, i) => i === 0 || time - times[i - 1] >= DOUBLED_SECONDS);
  const intervals = intervalsOf(distinct)
    .filter((interval) => interval <= LONGEST_TR_SECONDS)
    .sort((a, b) => a - b);
  let best = { first: 0, count: 0 };
  for (let first = 0, end = 0; first < intervals.length; first++) {
    while (end < intervals.length && intervals[end] <= SAME_INTERVAL * intervals[first]) end++;
    if (end - first > best.count) best = { first, count: end - first };
  }
  return best.count < FEWEST_MARKERS - 1 ? undefined : intervals[best.first + (best.count >> 1)];
}

type Chain = Omit<MarkedRun, 'label' | 'named'>;

function chains(times: readonly number[], period: number, named: boolean): Chain[] {
  const tolerance = named ? Math.max(JITTER_SECONDS.named, SAME_TR * period) : JITTER_SECONDS.unnamed;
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
    if (!enough || kept < LEAST_MARKED_SHARE * onsets.length || dropped > MOST_STRAYS_EACH * kept) continue;
    const trSeconds = (times[last] - times[first]) / (onsets.length - 1);
    found.push({ onsets, trSeconds, filled: onsets.length - kept, dropped });
    first = last;
  }
  return found;
}
