/** Which stretches are eyes-closed wakefulness, and how often the patient blinks. */
import type { JobContext } from '../analysis.ts';
import { blocksOf } from '../eeg/blocks.ts';
import {
  type EegEvent,
  endOf,
  intersectSpans,
  mergeSpans,
  type Span,
  subtractSpans,
  totalSeconds,
} from '../eeg/events.ts';
import type { Lead } from '../eeg/leads.ts';
import type { Recording } from '../eeg/recording.ts';
import { outsideStates, stateSpans } from '../eeg/states.ts';
import { InputError } from '../errors.ts';
import { clamp, mean, median, quantile } from '../stats/descriptive.ts';
import eyesScan, { EPOCH_SECONDS, type EyesScan } from './eyes-scan.task.ts';
import { RATE_HZ } from './signals.ts';

export const EYES_CHOICES = ['auto', 'marked', 'proposed', 'whole'] as const;

export interface Eyes {
  /**
   * `undivided`: a proposal was wanted, but the EEG does not fall into two states, so all of it is used.
   * `unseen`: closed eyes are neither marked nor plainly seen, so nothing that needs them is given.
   */
  source: 'marked' | 'proposed' | 'undivided' | 'whole' | 'unseen';
  closed: Span[];
  open: Span[];
}

export interface BlinkRate {
  seconds: number;
  possiblePerMinute: number;
  strictPerMinute: number;
}

/** The stretch over which the blink threshold is set. */
const SCAN_SECONDS = 60;
const SCAN_MARGIN_SECONDS = 2;
/** Evidence is counted in epochs that are plainly eyes-closed. A state must gather twice this cost to stand. */
const SWITCH_COST = 2;
const BLINK_EVIDENCE = -1.5;
/**
 * Differences of log alpha between the two states. It must be sixfold, which alpha's own waxing and waning
 * seldom keeps up, or 1.8-fold where blinks bear it out.
 */
const LEAST_CONTRAST = 1.8;
const LEAST_CONTRAST_WITH_BLINKS = 0.6;
/** How far eyes-closed alpha may lie under the recording's strongest. */
const CLOSED_RANGE = 1.3;
/** With closed eyes too, alpha drops out for some seconds. */
const LEAST_OPEN_SECONDS = 20;
/** A waking person with open eyes blinks more often than this. */
export const OPEN_BLINKS_PER_MINUTE = 6;
const SMOOTHING_REACH_EPOCHS = 3;

export async function scanEyes(recording: Recording, leads: Lead[], context: JobContext): Promise<EyesScan> {
  const blocks = blocksOf(recording.segments, RATE_HZ, SCAN_SECONDS, SCAN_MARGIN_SECONDS);
  const scan: EyesScan = { epochs: [], blinks: [] };
  let done = 0;
  const inputs = blocks.map((block) => ({ block, leads }));
  for await (const { epochs, blinks } of context.mapBlocks(eyesScan, recording, inputs)) {
    scan.epochs.push(...epochs.filter(({ alpha }) => Number.isFinite(alpha)));
    scan.blinks.push(...blinks);
    context.progress(++done / blocks.length);
  }
  return scan;
}

/** Marks come first; sleep, drowsiness, activation, marked artefacts and `patterns` are left out in every case. */
export function chooseEyes(
  { segments, durationSeconds }: Recording,
  events: readonly EegEvent[],
  scan: EyesScan,
  choice: (typeof EYES_CHOICES)[number],
  patterns: readonly Span[],
): Eyes {
  const resting = outsideStates(
    subtractSpans(segments, patterns),
    events,
    ['drowsy', 'sleep', 'activation', 'artefact'],
    durationSeconds,
  );
  if (choice === 'whole') return { source: 'whole', closed: resting, open: [] };
  const marked = stateSpans(events, 'eyesClosed', durationSeconds);
  if (choice === 'marked' && marked.length === 0)
    throw new InputError('No stretch of this recording is marked "eyes closed".');
  const open = intersectSpans(resting, stateSpans(events, 'eyesOpen', durationSeconds));
  // What is not closed may be unmarked sleep, so it counts as open only where it is marked or the patient blinks.
  const openBeside = (closed: readonly Span[]): Span[] => {
    const rest = subtractSpans(resting, closed);
    const isBlinking = (blinkRate(scan, rest)?.strictPerMinute ?? 0) >= OPEN_BLINKS_PER_MINUTE;
    return open.length === 0 && isBlinking ? rest : subtractSpans(open, closed);
  };
  if (choice !== 'proposed' && marked.length > 0)
    return { source: 'marked', closed: intersectSpans(resting, marked), open: openBeside(marked) };
  const candidates = choice === 'proposed' ? resting : subtractSpans(resting, open);
  const proposed = proposeEyesClosed(scan);
  if (!proposed) return { source: 'undivided', closed: candidates, open };
  const closed = intersectSpans(candidates, proposed);
  return { source: 'proposed', closed, open: openBeside(closed) };
}

/**
 * Beyond the paper: the stretches with strong posterior alpha and no blinks, judged against the recording's own
 * range. Null when it shows one state only, since picking its best stretches would then flatter the score.
 */
function proposeEyesClosed({ epochs, blinks }: EyesScan): Span[] | null {
  const slotOf = (onset: number): number => Math.floor(onset / EPOCH_SECONDS);
  const blinkSlots = new Set(blinks.filter(({ strict }) => strict).map(({ onset }) => slotOf(onset)));
  const blinking = epochs.map(({ onset }) => Number(blinkSlots.has(slotOf(onset + EPOCH_SECONDS / 2))));
  const alphas = epochs.map(({ alpha }) => alpha);
  const threshold = alphaThreshold(alphas);
  const isClosed = steadiestStates(
    alphas.map((alpha, index) => clamp(alpha - threshold, -1, 1) + BLINK_EVIDENCE * blinking[index]),
  );

  if (isClosed.filter((closed) => !closed).length * EPOCH_SECONDS < LEAST_OPEN_SECONDS) return null;

  const meanIn = (values: number[], closed: boolean): number =>
    mean(values.filter((_, index) => isClosed[index] === closed));
  const contrast = meanIn(alphas, true) - meanIn(alphas, false);
  const moreBlinks = ((meanIn(blinking, false) - meanIn(blinking, true)) * 60) / EPOCH_SECONDS;
  if (!(contrast >= (moreBlinks >= OPEN_BLINKS_PER_MINUTE ? LEAST_CONTRAST_WITH_BLINKS : LEAST_CONTRAST)))
    return null;
  const closed = epochs.filter((_, index) => isClosed[index]);
  return mergeSpans(
    closed.map(({ onset }) => ({ onset, duration: EPOCH_SECONDS })),
    1 / RATE_HZ,
  );
}

/** Midway between the two levels of alpha, and never far under the top: in a long recording the two may be sleep and waking. */
function alphaThreshold(alphas: readonly number[]): number {
  const levels = alphas.map((_, index) =>
    median(alphas.slice(Math.max(0, index - SMOOTHING_REACH_EPOCHS), index + SMOOTHING_REACH_EPOCHS + 1)),
  );
  let threshold = mean(levels);
  for (let round = 0; round < 10; round++) {
    const sides = [levels.filter((level) => level > threshold), levels.filter((level) => level <= threshold)];
    threshold = mean(sides.map(mean));
  }
  return Math.max(threshold, quantile(levels, 0.98) - CLOSED_RANGE);
}

/** The sequence of states that gathers most evidence after paying for each switch (the Viterbi path). */
function steadiestStates(evidence: readonly number[]): boolean[] {
  // With two states, one number carries the search: how far the best closed path leads the best open one.
  let lead = 0;
  const leads = evidence.map((value) => (lead = clamp(lead, -SWITCH_COST, SWITCH_COST) + value));
  let closed = lead > 0;
  return leads
    .toReversed()
    .map((value) => (closed = Math.abs(value) > SWITCH_COST ? value > 0 : closed))
    .reverse();
}

/** Within sorted, disjoint spans; null when there are none. */
export function blinkRate({ blinks }: EyesScan, spans: readonly Span[]): BlinkRate | null {
  const seconds = totalSeconds(spans);
  if (seconds === 0) return null;
  let at = 0;
  const within = blinks.filter(({ onset }) => {
    while (at < spans.length && endOf(spans[at]) <= onset) at++;
    return at < spans.length && spans[at].onset <= onset;
  });
  return {
    seconds,
    possiblePerMinute: (60 * within.length) / seconds,
    strictPerMinute: (60 * within.filter(({ strict }) => strict).length) / seconds,
  };
}
