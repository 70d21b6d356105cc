/** Cleans EEG that was recorded during fMRI. */
import { type JobContext, stage } from '../analysis.ts';
import { resampled } from '../eeg/derived.ts';
import type { EegEvent } from '../eeg/events.ts';
import { channelName, type Recording } from '../eeg/recording.ts';
import { InputError } from '../errors.ts';
import type { Cleaning } from './cleaning.ts';
import { clippedChannels } from './clipping.ts';
import { type Beats, findBeats } from './heartbeats/find-beats.ts';
import { type GradientSettings, subtractGradient } from './gradient/gradient.ts';
import { subtractMotion } from './motion-loops.ts';
import type { CleanParameters } from './parameters.ts';
import { isCleanable } from './volumes/probe.ts';
import type { PulseSettings } from './pulse/pulse.ts';
import { QualityMeter } from './quality.ts';
import type { Scanning } from './volumes/scanning.ts';
import { LOW_PASS_SHARE } from './filters.ts';
import {
  lowPass,
  removeEdgeTransients,
  removeGradient,
  removePulse,
  rolesOf,
  timeVolumes,
} from './stages.ts';
import { atSeconds } from '../wording.ts';
import { type SampleStore, WorkingCopy } from './working-copy.ts';

interface CleanRequest {
  recording: Recording;
  events: readonly EegEvent[];
  parameters: CleanParameters;
  /** Heartbeats as a reader has corrected them; without these they are searched for. */
  beats?: readonly number[];
  /** The repetition times of the BOLD runs that may have been scanned during it, in seconds. */
  imageTrs?: readonly number[];
  /** Room for the working copy of a long recording. */
  store?: SampleStore;
}

/** Below this, too few slice harmonics and too little of the QRS are left to work with. */
const SLOWEST_WORKING_HZ = 250;
/** One whole channel is in memory at a time, several times over: eight hours at 250 Hz. */
const MOST_CHANNEL_SAMPLES = 8 * 3600 * 250;
const SHORT_RUN_VOLUMES = 15;

/** The cleaned recording reads from the request's store, and is valid for as long as that is. */
export async function cleanRecording(
  { recording, events, parameters, beats: given, imageTrs = [], store }: CleanRequest,
  context: JobContext,
): Promise<{ cleaned: Recording; cleaning: Cleaning }> {
  const copy = new WorkingCopy(recording, Math.max(SLOWEST_WORKING_HZ, parameters.rate), store);
  checkSize(recording, copy);
  const roles = rolesOf(recording);
  context.progress(0, 'Timing the volumes');
  const [scanning] = await meanwhile(
    timeVolumes(recording, { events, known: { given: parameters.tr, ofImages: imageTrs } }, context),
    () => lowPass(recording, copy, stage(context, 0, 0.45, 'Filtering')),
  );
  const { runs } = scanning;
  await removeEdgeTransients(recording, runs, copy, context);
  const gradientOf = (channel: number): GradientSettings => ({
    method: parameters.gradientMethod,
    runs,
    segments: copy.segments,
    rateHz: copy.rateHz,
    originalRateHz: recording.channels[channel].rateHz,
    averagedVolumes: parameters.averagedVolumes,
  });

  const searchForBeats = (): Beats => {
    context.progress(0.45, 'Finding heartbeats');
    const found = findBeats({
      copy,
      gradientFree(channel) {
        const signal = copy.whole(channel);
        subtractGradient(signal, gradientOf(channel));
        return signal;
      },
      eeg: roles.scalp,
      isInScanner: parameters.inScanner || runs.length + scanning.untreated.length > 0,
      given,
    });
    checkSomethingFound(scanning, found);
    return found;
  };
  // Beats that are only to be marked need not hold up the other threads.
  const pulseBeats = parameters.pulse ? searchForBeats() : undefined;
  const { pulseMethod: method, averagedBeats } = parameters;
  const pulse: PulseSettings | undefined = pulseBeats?.times.length
    ? { beats: pulseBeats.times, rateHz: copy.rateHz, method, averagedBeats, variations: [] }
    : undefined;

  const meter = new QualityMeter(copy, roles.scalp, runs, pulse?.beats ?? []);
  const gradientStage = stage(context, 0.5, 0.8, 'Removing the gradient artefact');
  const [movements, { raw, beats }] = await meanwhile(
    runs.length > 0 ? removeGradient(copy, roles, gradientOf, pulse, gradientStage) : Promise.resolve([]),
    () => ({ raw: meter.first(), beats: pulseBeats ?? searchForBeats() }),
  );
  const gradientFree = meter.between();
  if (pulse) await removePulse(copy, roles, pulse, stage(context, 0.8, 0.96, 'Removing the pulse artefact'));
  const loops = parameters.motionLoops ? roles.loops : [];
  if (loops.length > 0) {
    const targets = roles.onHead.filter((index) => copy.channels[index].kind !== 'motion');
    subtractMotion(copy, loops, targets, stage(context, 0.96, 1, 'Removing movement').progress);
  }

  const originalRateHz = Math.max(...recording.channels.map(({ rateHz }) => rateHz));
  const clipped = clippedChannels(recording, runs);
  return {
    cleaned: resampled(copy, parameters.rate),
    cleaning: {
      runs,
      untreatedVolumes: scanning.untreated,
      beats,
      parameters,
      isPulseRemoved: pulse !== undefined && roles.onHead.length > 0,
      originalRateHz,
      lowPassHz: Math.min(LOW_PASS_SHARE * Math.min(originalRateHz, copy.rateHz), parameters.rate / 2),
      movements,
      motionLoops: loops.map((index) => channelName(copy.channels[index])),
      clipped,
      quality: meter.compare(raw, gradientFree),
      warnings: warningsOf(scanning, beats, clipped),
    },
  };
}

/**
 * Does this thread's own work while others start on a stage. No result of the stage is taken until that work first
 * waits, so until then it sees the working copy as it was. Neither is left running when the other fails.
 */
async function meanwhile<Shared, Own>(
  shared: Promise<Shared>,
  work: () => Own | Promise<Own>,
): Promise<[Shared, Own]> {
  const own = Promise.try(work);
  await Promise.allSettled([shared, own]);
  return [await shared, await own];
}

function checkSize(recording: Recording, copy: WorkingCopy): void {
  if (!recording.channels.some(isCleanable)) {
    throw new InputError('No channel is sampled at 100 Hz or more, so there is nothing to clean.');
  }
  if (copy.length > MOST_CHANNEL_SAMPLES) {
    const hours = (samples: number): string => (samples / copy.rateHz / 3600).toFixed(1);
    throw new InputError(
      `It lasts ${hours(copy.length)} h, and the limit for cleaning to ${copy.rateHz} Hz is ${hours(MOST_CHANNEL_SAMPLES)} h. Export the part in the scanner and clean that.`,
    );
  }
}

function checkSomethingFound({ runs, warnings }: Scanning, beats: Beats): void {
  if (runs.length > 0 || beats.times.length > 0) return;
  const found = warnings.length > 0 ? warnings : ['No volume markers and no periodic artefact were found.'];
  throw new InputError(
    [...found, ...beats.warnings, 'Nothing could be cleaned, so nothing was written.'].join(' '),
  );
}

function warningsOf({ runs, warnings }: Scanning, beats: Beats, clipped: readonly string[]): string[] {
  const short = runs.filter(({ onsets }) => onsets.length < SHORT_RUN_VOLUMES);
  return [
    runs.length + warnings.length === 0 &&
      'No volume markers and no periodic artefact were found, so no gradient artefact was removed.',
    ...warnings,
    ...short.map(
      ({ onset, onsets }) =>
        `The run ${atSeconds(onset)} has only ${onsets.length} volumes, so its average holds some EEG and its cleaning is less sure.`,
    ),
    clipped.length > 0 &&
      `The artefact clipped the amplifier on ${clipped.join(', ')}. No EEG was recorded at those instants, so read ${clipped.length === 1 ? 'that channel' : 'those channels'} with caution.`,
    ...beats.warnings,
  ].filter((warning) => warning !== false);
}
