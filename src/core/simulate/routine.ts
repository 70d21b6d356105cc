import { STANDARD_19 } from '../eeg/electrodes.ts';
import { byOnset, endOf } from '../eeg/events.ts';
import { makeChannel } from '../eeg/memory-recording.ts';
import type { Channel, Recording } from '../eeg/recording.ts';
import { Random } from '../stats/random.ts';
import { type ArtefactRates, BLINK, everydayArtefacts } from './artefacts.ts';
import { background, type BackgroundOptions } from './background.ts';
import { discharge, type Focus, TWO_FOCI } from './discharges.ts';
import { heartbeatTimes, heartSources } from './heart.ts';
import { planted, type Planting, randomTimes, type Simulation } from './plant.ts';

interface RoutineOptions extends BackgroundOptions, ArtefactRates {
  rateHz?: number;
  electrodes?: readonly string[];
  /** Whether an ECG channel follows the electrodes. */
  ecg?: boolean;
  /** Pass none for a normal recording. */
  foci?: readonly Focus[];
  /** Of each focus. */
  spikesPerMinute?: number;
}

export function simulatedChannels(electrodes: readonly string[], rateHz: number, ecg: boolean): Channel[] {
  const eeg = electrodes.map((electrode) => makeChannel(electrode, rateHz));
  return ecg ? [...eeg, makeChannel('ECG', rateHz, { kind: 'ecg' })] : eeg;
}

/** Plants things in a recording, and lists their events. */
export function simulationOf(recording: Recording, plantings: readonly Planting[]): Simulation {
  return {
    recording: planted(
      recording,
      plantings.flatMap(({ sources }) => sources),
    ),
    events: plantings.map(({ event }) => event).sort(byOnset),
  };
}

/**
 * A waking EEG of any length with everyday artefacts and focal discharges, worked out as it is read. With
 * `eyesOpen`, the patient blinks only then.
 */
export function routineEeg(options: RoutineOptions): Simulation {
  const { seconds, seed, rateHz = 256, electrodes = STANDARD_19, ecg = true } = options;
  const { foci = TWO_FOCI, spikesPerMinute = 3, eyesOpen } = options;
  const channels = simulatedChannels(electrodes, rateHz, ecg);
  const [heart, artefacts, spikes] = [1, 2, 3].map((stream) => new Random(seed, stream));
  const quiet = planted(
    background(channels, options),
    ecg ? heartSources(channels, heartbeatTimes(seconds, heart)) : [],
  );
  const discharges = randomTimes(seconds, spikesPerMinute * foci.length, spikes, 1.5).map((onset) =>
    discharge(channels, foci[spikes.below(foci.length)], onset, spikes),
  );
  const isPossible = ({ event: { label, onset } }: Planting): boolean =>
    label !== BLINK || !eyesOpen || eyesOpen.some((span) => onset > span.onset && onset < endOf(span));
  return simulationOf(quiet, [
    ...everydayArtefacts(quiet, artefacts, options).filter(isPossible),
    ...discharges,
  ]);
}
