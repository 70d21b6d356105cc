/** Focal and generalised slowing, voltage and continuity of the background. */
import { z } from 'zod';
import { defineAnalysis, type JobContext, stage } from '../analysis.ts';
import {
  type ArtefactKind,
  type ArtefactMap,
  spoiltSpans,
  usableSpans,
  widespreadSpans,
} from '../eeg/artefact-map.ts';
import { blocksOf } from '../eeg/blocks.ts';
import { canonicalElectrode } from '../eeg/electrodes.ts';
import {
  type EegEvent,
  endOf,
  LABELS,
  mergeSpans,
  type Span,
  subtractSpans,
  totalSeconds,
} from '../eeg/events.ts';
import { humWarnings } from '../eeg/hum.ts';
import type { Reading } from '../eeg/reading.ts';
import type { Recording } from '../eeg/recording.ts';
import { scalpEeg } from '../eeg/scalp.ts';
import { outsideStates } from '../eeg/states.ts';
import { InputError } from '../errors.ts';
import { CHAIN_RATE_HZ, chainsOf, type Derivation } from '../patterns/chains.ts';
import type { Pattern } from '../patterns/pattern.ts';
import { readingOf } from '../reading/reading-of.ts';
import { EPOCH_SECONDS, type SlowEpoch, type SlowingScan } from './scan.ts';
import {
  type ElectrodeSlowing,
  electrodeSlowing,
  type FocalSlowing,
  focalSlowing,
  type GeneralisedSlowing,
  generalisedSlowing,
} from './slow-waves.ts';
import slowingBlock, { PURPOSE } from './slowing-block.task.ts';
import { type Continuity, continuityOf, FRAME_SECONDS, type VoltageTerm } from './voltage.ts';

export interface SlowingResult {
  focal: FocalSlowing[];
  /** Null where there is no waking EEG to judge. */
  generalised: GeneralisedSlowing | null;
  voltage: { term: VoltageTerm; usualUv: number };
  continuity: Continuity;
  byElectrode: ElectrodeSlowing[];
  measuredSeconds: number;
  /** True when runs fill the recording, so that it had to be measured during them. */
  isDuringRuns: boolean;
  warnings: string[];
}

const BLOCK_SECONDS = 600;
const MARGIN_SECONDS = 8;
const FEWEST_EPOCHS = 2;
/** Runs are measured through only when they leave less than this, and less than they fill. */
const AMPLE_SECONDS = 20;
/** A discharge with its slow wave, around its peak. */
const DISCHARGE = { beforeSeconds: 0.15, seconds: 0.6 };
/** Muscle hardly reaches the bands that are measured, and the eyes hardly reach the back of the head. */
const SPOILING: readonly ArtefactKind[] = ['flat', 'electrode', 'movement', 'marked'];
/** Artefact on this share of the channels shows in the head's voltage. */
const SPOILT_SHARE = 0.1;
/** A burst out of suppression can pass for movement, and leaving it out would hide the pattern. */
const NO_SIGNAL: readonly ArtefactKind[] = ['flat', 'marked'];

const parameters = z.object({});

interface Request {
  recording: Recording;
  parameters: z.output<typeof parameters>;
  /** Annotations and marks, for the states and the artefacts among them. */
  input: { events: readonly EegEvent[] };
  reading?: Reading;
}

/** Whether each of some stretches, asked in order, lies mostly inside sorted, disjoint spans. */
function insideTest(spans: readonly Span[], leastShare: number): (onset: number, seconds: number) => boolean {
  let first = 0;
  return (onset, seconds) => {
    while (first < spans.length && endOf(spans[first]) <= onset) first++;
    let shared = 0;
    for (let at = first; at < spans.length && spans[at].onset < onset + seconds; at++) {
      shared += Math.min(endOf(spans[at]), onset + seconds) - Math.max(spans[at].onset, onset);
    }
    return shared >= leastShare * seconds;
  };
}

/** Sets the powers of a derivation to NaN wherever one of its electrodes has artefact. */
function blankArtefacts(
  epochs: readonly SlowEpoch[],
  derivations: readonly Derivation[],
  map: ArtefactMap,
): void {
  derivations.forEach(({ electrodes, isPosterior }, row) => {
    const spans = map.channels.flatMap((name, channel) =>
      name.split('-').every((part) => electrodes.includes(canonicalElectrode(part) ?? part))
        ? spoiltSpans(map, channel, isPosterior ? SPOILING : [...SPOILING, 'eye'])
        : [],
    );
    const isSpoilt = insideTest(mergeSpans(spans), 0.05);
    for (const { onset, delta, theta } of epochs)
      if (isSpoilt(onset, EPOCH_SECONDS)) delta[row] = theta[row] = NaN;
  });
}

function voltagesWithin(scans: readonly SlowingScan[], spans: readonly Span[]): Float32Array {
  const isInside = insideTest(spans, 0.75);
  const all = new Float32Array(scans.reduce((count, { voltagesUv }) => count + voltagesUv.length, 0));
  let filled = 0;
  for (const { onset, voltagesUv } of scans) {
    voltagesUv.forEach(
      (value, frame) =>
        (all[filled++] = isInside(onset + frame * FRAME_SECONDS, FRAME_SECONDS) ? value : NaN),
    );
  }
  return all;
}

function dischargeSpans(
  patterns: readonly (EegEvent & Partial<Pick<Pattern, 'morphology' | 'discharges'>>)[],
): Span[] {
  return patterns
    .flatMap(({ morphology, discharges = [] }) => (morphology === 'periodic discharges' ? discharges : []))
    .map((time) => ({ onset: time - DISCHARGE.beforeSeconds, duration: DISCHARGE.seconds }));
}

/** `scans` are those of all blocks, in order. */
function joinSlowing(
  scans: readonly SlowingScan[],
  derivations: readonly Derivation[],
  { segments, durationSeconds }: Pick<Recording, 'segments' | 'durationSeconds'>,
  { artefacts, patterns }: Reading,
  marks: readonly EegEvent[],
): SlowingResult {
  const recorded = usableSpans(artefacts, segments, NO_SIGNAL);
  const outside = subtractSpans(recorded, patterns);
  const interictal = subtractSpans(
    recorded,
    patterns.filter(({ label }) => label.toLowerCase() === LABELS.seizure),
  );
  const isDuringRuns = totalSeconds(outside) < Math.min(AMPLE_SECONDS, totalSeconds(interictal) / 2);
  const measured = isDuringRuns ? interictal : outside;
  const epochsIn = (spans: readonly Span[]): SlowEpoch[] => {
    const isInside = insideTest(spans, 0.95);
    return scans.flatMap(({ epochs }) => epochs).filter(({ onset }) => isInside(onset, EPOCH_SECONDS));
  };
  const all = epochsIn(measured);
  blankArtefacts(all, derivations, artefacts);
  const isClean = ({ delta }: SlowEpoch): boolean => delta.filter(Number.isFinite).length >= delta.length / 3;
  const epochs = all.filter(isClean);
  const between = subtractSpans(measured, dischargeSpans(patterns));
  const counted = totalSeconds(between) >= EPOCH_SECONDS ? between : measured;
  const continuity = continuityOf(
    voltagesWithin(scans, counted),
    voltagesWithin(scans, subtractSpans(counted, widespreadSpans(artefacts, SPOILT_SHARE))),
  );
  if (epochs.length < FEWEST_EPOCHS || !continuity) {
    throw new InputError(
      `${PURPOSE} needs at least ${FEWEST_EPOCHS * EPOCH_SECONDS} s of EEG outside artefact and seizures, and this recording has ${epochs.length * EPOCH_SECONDS} s.`,
    );
  }
  const waking = epochsIn(
    outsideStates(measured, marks, ['sleep', 'drowsy', 'activation'], durationSeconds),
  ).filter(isClean);
  const generalised = waking.length < FEWEST_EPOCHS ? null : generalisedSlowing(waking, derivations);
  const { usualUv, voltage, ...rest } = continuity;
  return {
    focal: focalSlowing(epochs, derivations),
    generalised,
    voltage: { term: voltage, usualUv },
    continuity: rest,
    byElectrode: electrodeSlowing(epochs, derivations),
    measuredSeconds: epochs.length * EPOCH_SECONDS,
    isDuringRuns,
    warnings: [
      isDuringRuns &&
        'Runs fill this recording, so it was measured during them. Their own waves add to the slowing.',
      !generalised && 'Generalised slowing is not judged, since there is no clean waking EEG.',
      generalised?.isPresent &&
        'Generalised slowing is judged for a waking adult. Sleep that is not marked, sedation and childhood give the same.',
    ].filter((warning) => typeof warning === 'string'),
  };
}

async function run(request: Request, context: JobContext): Promise<SlowingResult> {
  const { recording, input } = request;
  const { derivations } = chainsOf(recording, PURPOSE);
  const readingShare = request.reading ? 0 : 0.8;
  const reading = await readingOf(request, stage(context, 0, readingShare));
  const blocks = blocksOf(recording.segments, CHAIN_RATE_HZ, BLOCK_SECONDS, MARGIN_SECONDS);
  const { progress } = stage(context, readingShare, 1, PURPOSE);
  const scans: SlowingScan[] = [];
  for await (const scan of context.mapBlocks(slowingBlock, recording, blocks))
    progress(scans.push(scan) / blocks.length);
  const result = joinSlowing(scans, derivations, recording, reading, input.events);
  return { ...result, warnings: [...humWarnings(scalpEeg(recording)), ...result.warnings] };
}

export default defineAnalysis({
  name: 'slowing',
  title: 'Slowing, voltage and continuity',
  version: 1,
  reads: 'patterns',
  parameters,
  run,
});
