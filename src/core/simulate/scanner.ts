import { mixed, resampled } from '../eeg/derived.ts';
import type { EegEvent } from '../eeg/events.ts';
import { makeChannel } from '../eeg/memory-recording.ts';
import type { Recording } from '../eeg/recording.ts';
import { Random } from '../stats/random.ts';
import { type Sequence, volumeOnsets, withGradientArtefact } from './gradient-artefact.ts';
import { heartbeatTimes, heartSources } from './heart.ts';
import { planted } from './plant.ts';
import { pulseSources } from './pulse-artefact.ts';

interface ScannerOptions extends Sequence {
  seed: number;
  rateHz?: number;
  beatsPerMinute?: number;
}

export interface ScannerSimulation {
  /** The EEG's channels and then an ECG. */
  recording: Recording;
  /** One for each volume, on the next sample, as an amplifier would write them. */
  markers: EegEvent[];
  volumes: number[];
  beats: number[];
}

const VOLUME_MARKER = 'Response/R128';
const T_WAVE_IN_MAGNET = 1.4;

/** Any EEG of one rate, as it would have been recorded during an fMRI run. */
export function inScanner(eeg: Recording, options: ScannerOptions): ScannerSimulation {
  const { seed, rateHz = 5000, beatsPerMinute } = options;
  const random = new Random(seed, 10);
  const withEcg = mixed(eeg, [
    ...eeg.channels.map((channel, index) => ({ channel, mixture: [[index, 1] as const] })),
    // The lead on the back picks up a little noise of the same kind as the scalp's.
    { channel: makeChannel('ECG', eeg.channels[0].rateHz, { kind: 'ecg' }), mixture: [[0, 0.6]] },
  ]);
  const beats = heartbeatTimes(eeg.durationSeconds, random, beatsPerMinute);
  const inMagnet = planted(withEcg, [
    ...heartSources(withEcg.channels, beats, T_WAVE_IN_MAGNET),
    ...pulseSources(withEcg.channels, beats, random),
  ]);
  const volumes = volumeOnsets(options);
  return {
    recording: withGradientArtefact(resampled(inMagnet, rateHz), options, seed),
    markers: volumes.map((onset) => ({
      onset: Math.ceil(onset * rateHz) / rateHz,
      duration: 0,
      label: VOLUME_MARKER,
    })),
    volumes,
    beats,
  };
}
