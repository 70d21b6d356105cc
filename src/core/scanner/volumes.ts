/** Finds the runs of scanning in a recording: from markers where there are any, and from the artefact. */
import { type EegEvent, endOf, mergeSpans, type Span, subtractSpans } from '../eeg/events.ts';
import { type Recording, sampleRange } from '../eeg/recording.ts';
import { argMax, median, quantile } from '../stats/descriptive.ts';
import { follow, matcherFor, steadied } from './alignment.ts';
import { Repeats } from './period.ts';
import { type Probe, probeOf, rms, spreadWindows } from './probe.ts';
import { edgeSeconds } from './run-edges.ts';
import { FEWEST_VOLUMES, type Run } from './run.ts';
import { type MarkedRun, SLOWEST_UNMARKED_HZ, volumeRuns } from './volume-markers.ts';
import { atSeconds, counted } from './wording.ts';

export interface Scanning {
  runs: Run[];
  /** Marked volumes under which there is nothing to subtract, or too few to average. */
  untreated: number[];
  warnings: string[];
}

type Extent = Pick<Run, 'onset' | 'duration' | 'onsets' | 'trSeconds'>;

/** An artefact that starts or ends this near the edge of the recording was cut short by it. */
const CUT_SECONDS = 0.02;
/** Above 30 Hz, EEG has a few µV and the artefact hundreds or thousands. */
const QUIETEST_ARTEFACT_UV = 25;
const LOUDNESS_SECONDS = 0.5;
const SHORTEST_LOUD_SECONDS = 2;
/** Sparse protocols are silent for up to this long within a volume. */
const LONGEST_SILENCE_SECONDS = 8;
const LOOK_SECONDS = 24;

function repeatsIn(probe: Probe, span: Span, seconds: number): Repeats | undefined {
  const { start, end } = sampleRange(spreadWindows([span], seconds, 1)[0], probe.rateHz);
  const signal = probe.read(start, end - start);
  return rms(signal) >= QUIETEST_ARTEFACT_UV ? new Repeats(signal, probe.rateHz) : undefined;
}

/** The artefact under a train of markers, if there is one that repeats with them. */
function repeatsUnder(probe: Probe, marked: MarkedRun): Repeats | undefined {
  const { onsets, trSeconds, named } = marked;
  const span = { onset: onsets[0], duration: onsets.length * trSeconds };
  const seconds = Math.max(named ? 0 : LOOK_SECONDS, 4 * trSeconds);
  for (const window of spreadWindows([span], seconds, 3)) {
    const repeats = repeatsIn(probe, window, seconds);
    if (!repeats) continue;
    if (!repeats.near(trSeconds) && !(named && areAlike(probe, marked, window))) continue;
    // A stimulus may be as regular as a scanner, so an unknown label must also have the artefact's period.
    const own = named ? undefined : repeats.period();
    if (!own?.isVolume || Math.abs(own.seconds / trSeconds - 1) < 0.01) return repeats;
  }
  return undefined;
}

/** Volumes that start a few milliseconds off their beat have no one period, but still match each other. */
function areAlike(probe: Probe, { onsets, trSeconds }: MarkedRun, window: Span): boolean {
  const [first, ...others] = onsets.filter((onset) => onset >= window.onset).slice(0, 3);
  return others.length > 0 && others.map(matcherFor(probe, first, trSeconds)).every(({ isWhole }) => isWhole);
}

/** A quick look, at a few places only, for a gradient artefact that is still there. */
export function hasGradientArtefact(recording: Recording, events: readonly EegEvent[]): boolean {
  const marked = volumeRuns(events);
  if (marked.length === 0 && recording.channels.every(({ rateHz }) => rateHz < SLOWEST_UNMARKED_HZ))
    return false;
  const probe = probeOf(recording);
  if (!probe) return false;
  if (marked.slice(0, 3).some((run) => run.named && repeatsUnder(probe, run))) return true;
  return (
    probe.rateHz >= SLOWEST_UNMARKED_HZ &&
    spreadWindows(probe.segments, 10, 8).some((window) => {
      const repeats = repeatsIn(probe, window, window.duration);
      return repeats?.period() && repeats.sliceHz();
    })
  );
}

export function findScanning(
  recording: Recording,
  events: readonly EegEvent[],
  trSeconds: number | undefined,
  progress: (fraction: number) => void,
): Scanning {
  const scanning: Scanning = { runs: [], untreated: [], warnings: [] };
  const probe = probeOf(recording);
  if (!probe) return scanning;
  const marked = volumeRuns(events, trSeconds);
  marked.forEach((run, index) => {
    progress((0.7 * index) / marked.length);
    addMarkedRun(scanning, probe, run, marked[index + 1]?.onsets[0] ?? Infinity);
    if (run.named && trSeconds !== undefined && Math.abs(trSeconds / run.trSeconds - 1) > 0.01) {
      scanning.warnings.push(
        `The markers are ${run.trSeconds.toFixed(3)} s apart, not ${trSeconds} s as given. The markers were followed.`,
      );
    }
  });
  for (const span of loudSpans(probe, subtractSpans(probe.segments, scanning.runs))) {
    progress(0.7 + (0.3 * span.onset) / recording.durationSeconds);
    addUnmarkedRuns(scanning, probe, span, trSeconds);
  }
  scanning.runs.sort((a, b) => a.onset - b.onset);
  scanning.untreated = scanning.untreated.filter((onset) =>
    scanning.runs.every((run) => onset < run.onset - run.trSeconds / 2 || onset > endOf(run)),
  );
  return scanning;
}

/** The recorded stretch around a time that no run has yet claimed. */
function freeSpanAt({ runs }: Scanning, probe: Probe, seconds: number): Span | undefined {
  return subtractSpans(probe.segments, runs).find((span) => seconds >= span.onset && seconds < endOf(span));
}

function addMarkedRun(scanning: Scanning, probe: Probe, marked: MarkedRun, nextRunSeconds: number): void {
  const { trSeconds, label } = marked;
  const repeats = repeatsUnder(probe, marked);
  if (!repeats) {
    if (!marked.named) return;
    scanning.untreated.push(...marked.onsets);
    scanning.warnings.push(
      `No artefact repeats with the ${marked.onsets.length} “${label}” markers that start ${atSeconds(marked.onsets[0])}; it may have been removed already. Nothing was subtracted on their account.`,
    );
    return;
  }
  if (marked.filled + marked.dropped > 0) {
    scanning.warnings.push(
      `In the run ${atSeconds(marked.onsets[0])}, the “${label}” train was mended: ${counted(marked.filled, 'missing marker')} filled in, ${counted(marked.dropped, 'extra marker')} ignored.`,
    );
  }
  const match = matcherFor(probe, typicalOnset(probe, marked), trSeconds);
  const matches = marked.onsets.map(match);
  const offset = median(matches.map(({ onset }, index) => onset - marked.onsets[index]));
  for (let first = 0, end = 0; first < matches.length; first = Math.max(end, first + 1)) {
    const free = freeSpanAt(scanning, probe, matches[first].onset + trSeconds / 2);
    const belongs = (index: number): boolean =>
      matches[index]?.isLoud && free !== undefined && matches[index].onset + trSeconds / 2 < endOf(free);
    for (end = first; belongs(end);) end++;
    if (!free || end === first) continue;
    const inner = matches.slice(first, end).map(({ onset }) => onset);
    const limit = Math.min(endOf(free), nextRunSeconds) - 0.9 * trSeconds;
    const before = follow(match, inner[0], -trSeconds, free.onset - 0.1 * trSeconds).reverse();
    const all = [...before, ...inner, ...follow(match, inner.at(-1)!, trSeconds, limit)];
    const onsets = steadied(all, probe.rateHz).map((onset) => onset - offset);
    const run = runOver(scanning, probe, onsets, free);
    if (!run) scanning.untreated.push(...onsets);
    else scanning.runs.push({ ...run, sliceHz: repeats.sliceHz(), marker: label, dummies: before.length });
  }
}

/** Of five volumes the second loudest: neither a pause nor a movement. */
function typicalOnset(probe: Probe, { onsets, trSeconds }: MarkedRun): number {
  const loudness = (onset: number): number =>
    rms(probe.read(Math.round(onset * probe.rateHz), Math.round(trSeconds * probe.rateHz)));
  return [0.1, 0.3, 0.5, 0.7, 0.9]
    .map((share) => onsets[Math.floor(share * onsets.length)])
    .map((onset) => ({ onset, size: loudness(onset) }))
    .sort((a, b) => b.size - a.size)[1].onset;
}

function runOver(scanning: Scanning, probe: Probe, onsets: number[], free: Span): Extent | undefined {
  if (onsets.length < FEWEST_VOLUMES) {
    const warning = `The scanning ${atSeconds(onsets[0])} has only ${counted(onsets.length, 'volume')}, and an average needs ${FEWEST_VOLUMES}. Its artefact is still there.`;
    scanning.warnings.push(warning);
    return undefined;
  }
  const timing = { onsets, trSeconds: (onsets.at(-1)! - onsets[0]) / (onsets.length - 1) };
  const onset = Math.max(free.onset, edgeSeconds(probe, timing, 'start'));
  return { ...timing, onset, duration: Math.min(endOf(free), edgeSeconds(probe, timing, 'end')) - onset };
}

function loudSpans(probe: Probe, spans: readonly Span[]): Span[] {
  const size = Math.round(LOUDNESS_SECONDS * probe.rateHz);
  const blockSamples = 40 * size;
  const windows: (Span & { sizeUv: number })[] = [];
  for (const span of spans) {
    const { start, end } = sampleRange(span, probe.rateHz);
    for (let at = start; at < end; at += blockSamples) {
      const signal = probe.read(at, Math.min(blockSamples, end - at));
      for (let i = 0; i + size <= signal.length; i += size) {
        const sizeUv = rms(signal.subarray(i, i + size));
        if (sizeUv < QUIETEST_ARTEFACT_UV) continue;
        windows.push({ onset: (at + i) / probe.rateHz, duration: size / probe.rateHz, sizeUv });
      }
    }
  }
  const floorUv =
    0.15 *
    quantile(
      windows.map(({ sizeUv }) => sizeUv),
      0.9,
    );
  const loud = windows.filter(({ sizeUv }) => sizeUv > floorUv);
  return mergeSpans(loud, LONGEST_SILENCE_SECONDS).filter(
    ({ duration }) => duration >= SHORTEST_LOUD_SECONDS,
  );
}

/** Takes one run from the middle of a loud span, and then looks again on both sides of it. */
function addUnmarkedRuns(scanning: Scanning, probe: Probe, loud: Span, trSeconds: number | undefined): void {
  // The middle may be a pause between two runs, and then only a window off the middle repeats.
  const windows = [1, 2, 5].flatMap((count) => spreadWindows([loud], LOOK_SECONDS / Math.sqrt(count), count));
  for (const window of windows) {
    const repeats = repeatsIn(probe, window, window.duration);
    const given = trSeconds === undefined ? undefined : repeats?.near(trSeconds);
    const period = given ? { seconds: given.position, isVolume: true } : repeats?.period();
    const middle = window.onset + window.duration / 2;
    const free = freeSpanAt(scanning, probe, middle);
    if (!repeats || !period || !free) continue;
    const seed = Math.round((middle - period.seconds / 2) * probe.rateHz) / probe.rateHz;
    const match = matcherFor(probe, seed, period.seconds);
    const before = follow(match, seed, -period.seconds, free.onset - 0.1 * period.seconds).reverse();
    const after = follow(match, seed, period.seconds, endOf(free) - 0.9 * period.seconds);
    if (before.length + after.length === 0) continue;
    const run = runOver(scanning, probe, steadied([...before, seed, ...after], probe.rateHz), free);
    if (!run) return;
    const [isStartCut, isEndCut] = [run.onset - free.onset, endOf(free) - endOf(run)].map(
      (seconds) => seconds < CUT_SECONDS,
    );
    const onsets = startingAt(isStartCut && !isEndCut ? endOf(run) : run.onset, run);
    scanning.runs.push({ ...run, onsets, sliceHz: repeats.sliceHz(), marker: null, dummies: 0 });
    scanning.warnings.push(
      ...unmarkedWarnings(run, period.isVolume, isStartCut && isEndCut, given ? undefined : trSeconds),
    );
    for (const rest of loudSpans(probe, subtractSpans([loud], [run]))) {
      addUnmarkedRuns(scanning, probe, rest, trSeconds);
    }
    return;
  }
}

/** The same train, moved so that a volume starts at the given time. */
function startingAt(seconds: number, { onset, duration, onsets, trSeconds }: Extent): number[] {
  const nearest = onsets[argMax(onsets.map((time) => -Math.abs(time - seconds)))];
  const shift = seconds - nearest - Math.round((seconds - nearest) / trSeconds) * trSeconds;
  const beyond = (time: number, steps: number[]): number[] => steps.map((step) => time + step * trSeconds);
  return [...beyond(onsets[0], [-2, -1]), ...onsets, ...beyond(onsets.at(-1)!, [1, 2])]
    .map((time) => time + shift)
    .filter((time) => time > onset - CUT_SECONDS && time + trSeconds / 2 < onset + duration);
}

function unmarkedWarnings(
  run: Pick<Run, 'onset' | 'trSeconds'>,
  isVolume: boolean,
  isCutAtBothEnds: boolean,
  rejectedTrSeconds: number | undefined,
): string[] {
  const tr = `${run.trSeconds.toFixed(3)} s`;
  return [
    isVolume
      ? `The run ${atSeconds(run.onset)} has no volume markers. Its volumes were timed from the artefact (TR ${tr}).`
      : `The run ${atSeconds(run.onset)} has no volume markers and no break between volumes, so it was cleaned in blocks of ${tr}. Give the TR if the volume times are needed.`,
    rejectedTrSeconds !== undefined && `The artefact does not repeat every ${rejectedTrSeconds} s as given.`,
    isCutAtBothEnds &&
      'Scanning was under way when the recording began and ended, so the volume times may all be out by part of a volume.',
  ].filter((warning) => warning !== false);
}
