/** Finds runs and their volumes from the artefact alone. */
import { endOf, mergeSpans, type Span, subtractSpans } from '../../eeg/events.ts';
import { sampleRange } from '../../eeg/recording.ts';
import { argMax, median, quantile } from '../../stats/descriptive.ts';
import { follow, matcherFor, steadied } from './alignment.ts';
import { SLACK } from './markers.ts';
import type { Period, Repeats } from './period.ts';
import { type Probe, rms, spreadWindows } from './probe.ts';
import type { ScanRun } from './run.ts';
import {
  type Extent,
  freeSpanAt,
  AUTOCORRELATION_SECONDS,
  QUIETEST_ARTEFACT_UV,
  repeatsIn,
  runOver,
  type Scanning,
} from './scanning.ts';
import { atSeconds } from '../../wording.ts';

/** An artefact that starts or ends this near the edge of the recording was cut short by it. */
const CUT_SECONDS = 0.02;
/** Louder than muscle: a localiser, a structural scan or a loose lead. */
const SCANNER_LOUD_UV = 200;
const LOUDNESS_SECONDS = 0.5;
const SHORTEST_LOUD_SECONDS = 2;
/** Sparse protocols are silent for up to this long within a volume. */
const LONGEST_SILENCE_SECONDS = 8;
/** A window is scanning when it has this share of the size of the loudest tenth. */
const LOUD = { quantile: 0.9, leastShare: 0.15 };
const NEARLY_BEST = 0.97;
/** How near a whole number the ratio of two periods must be for one to be a multiple of the other. */
const WHOLE_RATIO = 0.002;

/** What is known of the TR beforehand, in seconds. */
export interface KnownTr {
  /** The reader's, which is questioned when the artefact does not bear it out. */
  given?: number;
  /** Those of the BOLD runs, any of which may belong to another recording. */
  ofImages: readonly number[];
}

export function loudSpans(probe: Probe, spans: readonly Span[]): Span[] {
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
    LOUD.leastShare *
    quantile(
      windows.map(({ sizeUv }) => sizeUv),
      LOUD.quantile,
    );
  const loud = windows.filter(({ sizeUv }) => sizeUv > floorUv);
  return mergeSpans(loud, LONGEST_SILENCE_SECONDS).filter(
    ({ duration }) => duration >= SHORTEST_LOUD_SECONDS,
  );
}

/** Takes one run from a loud span, and then looks again on both sides of it. */
export function addUnmarkedRuns(scanning: Scanning, probe: Probe, loud: Span, known: KnownTr): void {
  for (const { window, repeats } of repeatingWindows(probe, loud)) {
    const given = known.given === undefined ? undefined : confirmed(repeats, known.given);
    const ofImages = known.ofImages.map((seconds) => confirmed(repeats, seconds)).find(Boolean);
    const period = given ?? ofImages ?? repeats.period();
    const middle = window.onset + window.duration / 2;
    const free = freeSpanAt(scanning, probe, middle);
    if (!period || !free) continue;
    const train = trainThrough(probe, middle, period.seconds, free);
    if (train.length < 2) continue;
    const run = runOver(scanning, probe, train, period.seconds, free);
    if (!run) return;
    const [isStartCut, isEndCut] = [
      run.onset - free.onset < CUT_SECONDS,
      endOf(free) - endOf(run) < CUT_SECONDS,
    ];
    const onsets = startingAt(isStartCut && !isEndCut ? endOf(run) : run.onset, run);
    scanning.runs.push({ ...run, onsets, sliceHz: repeats.sliceHz(), marker: null, dummies: 0 });
    scanning.warnings.push(
      ...unmarkedWarnings(run, period.isVolume, isStartCut && isEndCut, given ? undefined : known.given),
    );
    for (const rest of loudSpans(probe, subtractSpans([loud], [run])))
      addUnmarkedRuns(scanning, probe, rest, known);
    return;
  }
  if (medianSizeUv(probe, loud) > SCANNER_LOUD_UV) {
    scanning.warnings.push(
      `The loud activity ${atSeconds(loud.onset)}, lasting ${loud.duration.toFixed(0)} s, does not repeat like fMRI volumes and was left as it is.`,
    );
  }
}

/** Longest first, and without those that repeat less well than the rest, as one across two runs does. */
function repeatingWindows(probe: Probe, loud: Span): { window: Span; repeats: Repeats }[] {
  const windows = [1, 2, 4]
    .flatMap((count) => spreadWindows([loud], AUTOCORRELATION_SECONDS / Math.sqrt(count), count))
    .flatMap((window) => {
      const repeats = repeatsIn(probe, window, window.duration);
      return repeats ? [{ window, repeats }] : [];
    });
  const best = Math.max(...windows.map(({ repeats }) => repeats.strength));
  return windows.filter(({ repeats }) => repeats.strength > NEARLY_BEST * best);
}

/** Every repeat, both ways, of the period around a moment. */
function trainThrough(probe: Probe, seconds: number, periodSeconds: number, free: Span): number[] {
  const seed = Math.round((seconds - periodSeconds / 2) * probe.rateHz) / probe.rateHz;
  const match = matcherFor(probe, seed, periodSeconds);
  const before = follow(match, seed, -periodSeconds, free.onset - SLACK * periodSeconds).reverse();
  const after = follow(match, seed, periodSeconds, endOf(free) - (1 - SLACK) * periodSeconds);
  return steadied([...before, seed, ...after], probe.rateHz);
}

function medianSizeUv(probe: Probe, span: Span): number {
  const ranges = spreadWindows([span], LOUDNESS_SECONDS, 9).map((window) =>
    sampleRange(window, probe.rateHz),
  );
  return median(ranges.map(({ start, end }) => rms(probe.read(start, end - start))));
}

/** Any whole number of slices repeats fairly well, so a TR is refused when the artefact shows another. */
function confirmed(repeats: Repeats, trSeconds: number): Period | undefined {
  const seconds = repeats.near(trSeconds)?.position;
  const own = repeats.period();
  if (seconds === undefined || !own) return undefined;
  const ratio = Math.max(seconds / own.seconds, own.seconds / seconds);
  return !own.isVolume || Math.abs(ratio - Math.round(ratio)) < WHOLE_RATIO
    ? { seconds, isVolume: true }
    : undefined;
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
  run: Pick<ScanRun, 'onset' | 'trSeconds'>,
  isVolume: boolean,
  isCutAtBothEnds: boolean,
  rejectedTrSeconds: number | undefined,
): string[] {
  const tr = `${run.trSeconds.toFixed(3)} s`;
  return [
    isVolume
      ? `The run ${atSeconds(run.onset)} has no volume markers. Its volumes were timed from the artefact (TR ${tr}).`
      : `The run ${atSeconds(run.onset)} has no volume markers and no break between volumes, so it was cleaned in blocks of ${tr}. For the true volume times, add its BOLD run or give the TR, and clean again.`,
    rejectedTrSeconds !== undefined && `The artefact does not repeat every ${rejectedTrSeconds} s as given.`,
    isCutAtBothEnds &&
      'Scanning was under way when the recording began and ended, so the volume times may all be out by part of a volume.',
  ].filter((warning) => warning !== false);
}
