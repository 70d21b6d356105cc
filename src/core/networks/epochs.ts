/** Which stretches of a recording a network is made from. */
import { type JobContext, stage } from '../analysis.ts';
import { type ArtefactSettings, findArtefacts } from '../eeg/artefacts.ts';
import { type EegEvent, intersectSpans, mergeSpans, type Span, subtractSpans } from '../eeg/events.ts';
import { namesSeizure } from '../eeg/finding-labels.ts';
import { humWarnings } from '../eeg/hum.ts';
import { overruledPatterns, type Reading } from '../eeg/reading.ts';
import { channelName, type Recording, sampleRange } from '../eeg/recording.ts';
import { flatChannels, isBipolar, scalpChannels } from '../eeg/scalp.ts';
import { SLEEP_STAGES, stageSpans } from '../eeg/sleep-stages.ts';
import { outsideStates, stateSpans } from '../eeg/states.ts';
import { InputError } from '../errors.ts';
import { patternsOf } from '../reading/reading-of.ts';
import type { Random } from '../stats/random.ts';
import type { EpochShape } from './coupling.ts';
import { epochLength } from './measures.ts';
import { networkChannels } from './signals.ts';

export const NETWORK_STATES = ['any', 'awake', 'sleep', ...SLEEP_STAGES] as const;
export type NetworkState = (typeof NETWORK_STATES)[number];

/** No setting gives a network from less. */
export const SHORTEST_SECONDS = 20;

const FEWEST_CHANNELS = 4;
/** The work and the null's memory grow with the square of this. */
const MOST_CHANNELS = 256;
/** The beta band, the highest, must lie below half of this. */
const LOWEST_RATE_HZ = 64;
/** The thesis draws two-second epochs, and halves them for cross-correlation. */
const DRAWN_SECONDS = 2;

/** A recording that has been found fit for a network, with its artefacts set aside. */
export interface CleanEeg {
  recording: Recording;
  /** Its usable scalp channels. */
  eeg: Recording;
  electrodes: string[];
  clean: Span[];
  warnings: string[];
}

/**
 * Leaves out the thesis's artefacts, seizures and runs, and what is marked as artefact or activation. Where marked
 * discharges are `spared` they are the object of study, so their runs stay in.
 */
export async function cleanEeg(
  recording: Recording,
  events: readonly EegEvent[],
  context: JobContext,
  { reading, isMarkedOnly, ...settings }: ArtefactSettings & { reading?: Reading; isMarkedOnly?: boolean },
): Promise<CleanEeg> {
  const eeg = networkChannels(recording);
  const flat = flatChannels(recording, scalpChannels(recording.channels));
  const flatNames = flat.map((index) => channelName(recording.channels[index])).join(', ');
  const warnings = flat.length > 0 ? [`Flat channels were left out: ${flatNames}.`] : [];
  checkMontage(eeg, warnings);
  warnings.push(...humWarnings(eeg));
  const isSeizure = ({ label }: EegEvent): boolean => namesSeizure(label);
  const found = isMarkedOnly
    ? overruledPatterns([], { confirmed: events })
    : await patternsOf({ recording, input: { events }, reading }, stage(context, 0, 0.5));
  const patterns = [
    ...events.filter(isSeizure),
    ...(settings.spared?.length ? found.filter(isSeizure) : found),
  ];
  const unmarked = outsideStates(
    recording.segments,
    events,
    ['artefact', 'activation'],
    recording.durationSeconds,
  );
  const clean = subtractSpans(unmarked, [
    ...(await findArtefacts(recording, stage(context, 0.5, 1), settings)),
    ...patterns,
  ]);
  return { recording, eeg, electrodes: eeg.channels.map(channelName), clean, warnings };
}

function checkMontage({ channels }: Recording, warnings: readonly string[]): void {
  if (isBipolar(channels)) {
    throw new InputError(
      'This recording is already bipolar, and a network needs each electrode against one reference. Export it in a referential montage.',
    );
  }
  if (channels.length < FEWEST_CHANNELS || channels.length > MOST_CHANNELS) {
    const need = `A network needs from ${FEWEST_CHANNELS} to ${MOST_CHANNELS} usable EEG channels, and this recording has ${channels.length}.`;
    throw new InputError([need, ...warnings].join(' '));
  }
  if (channels[0].rateHz < LOWEST_RATE_HZ) {
    throw new InputError(
      `A network needs a sampling rate of ${LOWEST_RATE_HZ} Hz or more, and this recording has ${channels[0].rateHz} Hz.`,
    );
  }
}

/** The clean EEG in one state. Marks of open or closed eyes count as awake. */
export function cleanInState(
  { clean, recording: { durationSeconds } }: CleanEeg,
  events: readonly EegEvent[],
  state: NetworkState,
): Span[] {
  if (state === 'any') return clean;
  if (state === 'sleep') return intersectSpans(clean, stateSpans(events, 'sleep', durationSeconds));
  if (state !== 'awake') return intersectSpans(clean, stageSpans(events, state, durationSeconds));
  const awake = (['awake', 'eyesOpen', 'eyesClosed'] as const).flatMap((marked) =>
    stateSpans(events, marked, durationSeconds),
  );
  return outsideStates(intersectSpans(clean, awake), events, ['sleep', 'drowsy'], durationSeconds);
}

/** The first samples of the epochs that lie wholly in the spans, on a grid from the recording's start. */
export function gridEpochs(spans: readonly Span[], length: number, rateHz: number): number[] {
  return spans.flatMap((span) => {
    const { start, end } = sampleRange(span, rateHz);
    const first = Math.ceil(start / length);
    return Array.from({ length: Math.floor(end / length) - first }, (_, index) => (first + index) * length);
  });
}

/** `wanted` two-second stretches drawn at random and cut into epochs; every epoch when there are no more. */
export function chooseEpochs(
  spans: readonly Span[],
  { measure, rateHz }: EpochShape,
  wanted: number,
  random: Random,
): number[] {
  const length = epochLength(measure, rateHz);
  const parts = Math.round((DRAWN_SECONDS * rateHz) / length);
  const stretches = gridEpochs(spans, parts * length, rateHz);
  if (stretches.length <= wanted) return gridEpochs(spans, length, rateHz);
  return random
    .shuffled(stretches)
    .slice(0, wanted)
    .sort((a, b) => a - b)
    .flatMap((start) => Array.from({ length: parts }, (_, part) => start + part * length));
}

export function epochSpans(starts: readonly number[], { measure, rateHz }: EpochShape): Span[] {
  const duration = epochLength(measure, rateHz) / rateHz;
  return mergeSpans(
    starts.map((start) => ({ onset: start / rateHz, duration })),
    0.5 / rateHz,
  );
}

/** Why the spans cannot give a stable network, or null when they can. */
export function shortfall(
  spans: readonly Span[],
  { measure, rateHz }: EpochShape,
  state: NetworkState,
  leastSeconds: number,
): string | null {
  const length = epochLength(measure, rateHz);
  const seconds = Math.round((gridEpochs(spans, length, rateHz).length * length) / rateHz);
  if (seconds >= leastSeconds) return null;
  const where = state === 'any' ? '' : ` marked as ${state}`;
  const remedy = seconds >= SHORTEST_SECONDS ? ' For a rough network, lower "Least clean EEG".' : '';
  return `Too little clean EEG: a network needs ${leastSeconds} s free of artefact, seizures and runs, and this recording has ${seconds} s${where}.${remedy}`;
}
