/**
 * GPFA and its look-alikes, planted in any recording. These share no waveform or field with the demo's, and
 * vary far more, so that the detector is not measured on what it was shown.
 */
import { butterworth } from '../../src/core/dsp/filter-design.ts';
import { filtfilt } from '../../src/core/dsp/filtfilt.ts';
import { averageReferenced, mixed, picked } from '../../src/core/eeg/derived.ts';
import { electrodePosition, type Position, radiansBetween } from '../../src/core/eeg/electrodes.ts';
import type { EegEvent } from '../../src/core/eeg/events.ts';
import { matchOnsets } from '../../src/core/eeg/matching.ts';
import { allChannels, type Recording } from '../../src/core/eeg/recording.ts';
import { everydayArtefacts } from '../../src/core/simulate/artefacts.ts';
import { type Planting, randomTimes } from '../../src/core/simulate/plant.ts';
import { simulationOf } from '../../src/core/simulate/routine.ts';
import { spikeWave, taper } from '../../src/core/simulate/waveforms.ts';
import { median, standardDeviation } from '../../src/core/stats/descriptive.ts';
import { Random } from '../../src/core/stats/random.ts';
import { detectionScore } from './detection-score.ts';

interface Stage {
  places: Position[];
  rateHz: number;
  sdUv: number;
  random: Random;
}

const TURN = 2 * Math.PI;
const oneOf = <T>(random: Random, options: readonly T[]) => options[random.below(options.length)];
const bump = (place: Position, centre: string, width: number) =>
  Math.exp(-((radiansBetween(place, electrodePosition(centre)!) / width) ** 2));

/** One source a channel, so that each may have its own waveform. */
function planting(
  event: EegEvent,
  stage: Stage,
  to: number,
  waveOn: (channel: number) => (time: number) => number,
) {
  const sources = stage.places.map((_, channel) => ({
    onset: event.onset,
    waveform: { from: 0, to, at: waveOn(channel) },
    fieldUv: stage.places.map((_, other) => Number(other === channel)),
  }));
  return { event, sources };
}

function noise({ rateHz, random }: Stage, seconds: number, lowHz: number, highHz: number) {
  const samples = new Float32Array(Math.ceil((seconds + 2) * rateHz)).map(() => random.normal());
  filtfilt(butterworth(2, { lowHz, highHz: Math.min(highHz, 0.47 * rateHz) }, rateHz), [samples]);
  const size = standardDeviation(samples);
  return (time: number) => samples[Math.round((time + 1) * rateHz)] / size;
}

/** A patient's kind of paroxysm; each event then has its own frequency, length, size and phases. */
function gpfaMaker(stage: Stage, { timesSd, highestHz = 20 }: TrialOptions) {
  const { places, random } = stage;
  const floor = random.between(0.15, 0.7);
  const centre = oneOf(random, ['Fz', 'Fz', 'AFz', 'Fpz', 'FCz', 'F1', 'F2']);
  const width = random.between(0.9, 1.6);
  const shape = oneOf<(place: Position) => number>(random, [
    (place) => floor + (1 - floor) * bump(place, centre, width),
    (place) => floor + (1 - floor) * bump(place, centre, width),
    (place) => floor + ((1 - floor) * (place[1] + 1)) / 2,
    (place) => (place[1] > 0.3 ? 1 : floor),
    () => 1,
    // As an average reference shows it.
    (place) => 1.7 * (bump(place, centre, width) - 0.42),
  ]);
  const gainSpread = oneOf(random, [0, 0.1, 0.25]);
  const phaseSpread = oneOf(random, [0, 0.15, 0.3, 0.5, 1, 3]);
  const lag = oneOf(random, [0, 0, 0.5, 1.2]);
  const drift = oneOf(random, [0, 0, 0.1, 0.25]);
  const wobble = oneOf(random, [0, 0, 0.1, 0.25, 0.45]);
  // Waves that differ from one to the next, as polyspikes do.
  const raggedness = oneOf(random, [0, 0, 0, 0.25, 0.5]);
  const wave = oneOf<(phase: number) => number>(random, [
    Math.sin,
    (phase) => Math.sin(phase) + 0.2 * Math.sin(2 * phase),
    (phase) => Math.sin(phase) + 0.4 * Math.cos(2 * phase),
    (phase) => -0.9 * (Math.cos(phase) + 0.55 * Math.cos(2 * phase) + 0.25 * Math.cos(3 * phase)),
  ]);
  const envelope = oneOf<(time: number, seconds: number) => number>(random, [
    (time, seconds) => taper(time, seconds, 0.03),
    (time, seconds) => taper(time, seconds, 0.1),
    (time, seconds) => taper(time, seconds, 0.15 * seconds),
    (time, seconds) => taper(time, seconds, 0.05) * (1.2 - (0.7 * time) / seconds),
    (time, seconds) => taper(time, seconds, 0.05) * (0.6 + (0.6 * time) / seconds),
    (time, seconds) => Math.sqrt(taper(time, seconds, seconds / 2)),
    (time, seconds) => taper(time, seconds, seconds / 2),
  ]);
  const slowSize = oneOf(random, [0, 0.4, 0.7, 1, 2.2]);
  const slow = oneOf<(time: number, seconds: number) => number>(random, [
    (time, seconds) => -taper(time, seconds, seconds / 2),
    (time, seconds) => taper(time, seconds, 0.1) * Math.sin(TURN * 1.5 * time),
    (time) => -taper(time, 0.5, 0.25),
    (time, seconds) => -taper(time - seconds, 0.5, 0.25),
  ]);
  return (onset: number): Planting => {
    const seconds = random.next() < 0.5 ? random.between(0.4, 3) : random.between(0.4, 1.5);
    const hz = random.between(10, highestHz);
    const sizeUv = timesSd * stage.sdUv * random.between(0.7, 1.3);
    const [start, unsteady] = [TURN * random.next(), noise(stage, seconds, 0.5, 3)];
    const ragged = noise(stage, seconds, 3, 9);
    return planting({ onset, duration: seconds, label: 'GPFA' }, stage, seconds + 0.5, (channel) => {
      const gain = sizeUv * shape(places[channel]) * Math.exp(gainSpread * random.normal());
      const offset = start + phaseSpread * random.normal() + lag * places[channel][1];
      return (time) => {
        const phase =
          TURN * hz * time * (1 + (drift * (1 - time / seconds)) / 2) +
          offset +
          4 * wobble * unsteady(time) +
          2 * raggedness * ragged(time);
        const fast =
          time < seconds
            ? envelope(time, seconds) *
              (1 + wobble * unsteady(seconds - time) + 0.6 * raggedness * ragged(seconds - time)) *
              wave(phase)
            : 0;
        return gain * (fast + slowSize * slow(time, seconds));
      };
    });
  };
}

/** Things that a detector of widespread fast activity might take for GPFA. */
const DECOYS: Record<string, (stage: Stage, event: EegEvent) => Planting> = {
  spindle(stage, event) {
    const { random, places, sdUv } = stage;
    const [seconds, hz, sizeUv] = [
      random.between(0.7, 2),
      random.between(11.5, 14.5),
      sdUv * random.between(1.2, 3.2),
    ];
    const [centre, width] = [oneOf(random, ['Cz', 'Cz', 'CPz', 'FCz']), random.between(0.8, 1.2)];
    return planting(event, stage, seconds, (channel) => {
      const gain = sizeUv * (0.1 + 0.9 * bump(places[channel], centre, width));
      return (time) =>
        gain * taper(time, seconds, seconds / 2) * Math.sin(TURN * hz * time + 0.4 * places[channel][1]);
    });
  },
  // Also photic driving at the back and eyelid flutter at the front.
  'focal fast activity'(stage, event) {
    const { random, places, sdUv } = stage;
    const [seconds, hz, sizeUv] = [
      random.between(0.5, 3),
      random.between(10, 22),
      sdUv * random.between(3, 9),
    ];
    const [centre, width] = [
      oneOf(random, ['T7', 'T8', 'F7', 'P8', 'C3', 'Oz', 'Oz', 'Nz']),
      random.between(0.4, 0.8),
    ];
    const sharpness = oneOf(random, [0, 0.3]);
    return planting(event, stage, seconds, (channel) => {
      const gain = sizeUv * bump(places[channel], centre, width);
      return (time) =>
        gain *
        taper(time, seconds, 0.1) *
        (Math.sin(TURN * hz * time) + sharpness * Math.cos(2 * TURN * hz * time));
    });
  },
  'widespread muscle'(stage, event) {
    const { random, places, sdUv } = stage;
    const [seconds, lowHz, sizeUv] = [
      random.between(0.3, 3),
      random.between(10, 30),
      sdUv * random.between(1, 6),
    ];
    const [shared, common] = [oneOf(random, [0, 0.5, 1]), noise(stage, seconds, lowHz, 100)];
    return planting(event, stage, seconds, (channel) => {
      const own = noise(stage, seconds, lowHz, 100);
      const gain = sizeUv * (1 - 0.7 * places[channel][2]);
      return (time) => gain * taper(time, seconds, 0.08) * (shared * common(time) + (1 - shared) * own(time));
    });
  },
  movement(stage, event) {
    const { random, sdUv } = stage;
    const [seconds, highHz, sizeUv] = [
      random.between(0.5, 3),
      random.between(3, 14),
      sdUv * random.between(3, 12),
    ];
    const common = noise(stage, seconds, 0.5, highHz);
    return planting(event, stage, seconds, () => {
      const [own, gain] = [noise(stage, seconds, 0.5, highHz), random.normal()];
      return (time) => sizeUv * taper(time, seconds, 0.1) * (gain * common(time) + 0.5 * own(time));
    });
  },
  'reference pop'(stage, event) {
    const [sizeUv, decay] = [stage.sdUv * stage.random.between(4, 25), stage.random.between(0.02, 0.3)];
    return planting(event, stage, 7 * decay, () => (time) => sizeUv * Math.exp(-time / decay));
  },
  'spike-and-wave'(stage, event) {
    const { random, places, sdUv } = stage;
    const [period, cycles, sizeUv] = [
      1 / random.between(1.5, 4),
      1 + random.below(7),
      sdUv * random.between(4, 14),
    ];
    const complex = spikeWave({
      widthSeconds: random.between(0.04, 0.12),
      slowWave: 0.7,
      slowWaveSeconds: 0.4 * period,
    });
    const at = (time: number) => complex.at(Math.min(complex.to, complex.from + (time % period)));
    return planting(event, stage, cycles * period, (channel) => {
      const gain = sizeUv * (0.3 + 0.7 * bump(places[channel], 'Fz', 1.3));
      return (time) => gain * at(time);
    });
  },
};

export interface TrialOptions {
  seed: number;
  /** The typical peak amplitude where GPFA is largest, in standard deviations of the median channel. */
  timesSd: number;
  highestHz?: number;
  gpfaPerMinute: number;
  decoysPerMinute: number;
}

/** The background's channels must be named scalp electrodes of one rate. */
export function gpfaTrial(background: Recording, options: TrialOptions) {
  const { seed, gpfaPerMinute, decoysPerMinute } = options;
  const { channels, durationSeconds } = background;
  const { rateHz } = channels[0];
  const signals = background.read(
    allChannels(background),
    0,
    Math.floor(Math.min(600, durationSeconds) * rateHz),
  );
  const random = new Random(seed);
  const sdUv = median(signals.map((signal) => standardDeviation(signal)));
  const stage = {
    places: channels.map(({ electrode }) => electrodePosition(electrode!)!),
    rateHz,
    sdUv,
    random,
  };
  const gpfa = gpfaMaker(stage, options);
  const perMinute = gpfaPerMinute + decoysPerMinute;
  const plantings = randomTimes(durationSeconds, perMinute, random, 4.5).map((onset) => {
    if (random.between(0, perMinute) < gpfaPerMinute) return gpfa(onset);
    const label = oneOf(random, Object.keys(DECOYS));
    return DECOYS[label](stage, { onset, duration: 3, label });
  });
  const artefacts = everydayArtefacts(background, random, {
    blinksPerMinute: 5,
    musclePerMinute: 2,
    popsPerMinute: 1,
  });
  const { recording, events } = simulationOf(background, [...plantings, ...artefacts]);
  return { recording, events, truth: events.filter(({ label }) => label === 'GPFA') };
}

const indexOf = ({ channels }: Recording, name: string) =>
  channels.findIndex(({ electrode }) => electrode === name);
const CHAINS = ['Fp1 F7 T7 P7 O1', 'Fp1 F3 C3 P3 O1', 'Fp2 F8 T8 P8 O2', 'Fp2 F4 C4 P4 O2', 'Fz Cz Pz'];

/** The forms in which a file might hold the same EEG. */
export const TRIAL_MONTAGES = {
  recorded: (eeg: Recording) => eeg,
  average: averageReferenced,
  bipolar: (eeg: Recording) =>
    mixed(
      eeg,
      CHAINS.map((chain) => chain.split(' ')).flatMap((chain) =>
        chain.slice(1).map((reference, link) => ({
          channel: {
            ...eeg.channels[indexOf(eeg, chain[link])],
            reference,
            label: `${chain[link]}-${reference}`,
          },
          mixture: [
            [indexOf(eeg, chain[link]), 1],
            [indexOf(eeg, reference), -1],
          ] as const,
        })),
      ),
    ),
  sleepLab: (eeg: Recording) =>
    mixed(
      eeg,
      ['Fp2', 'Fz', 'F4', 'C4', 'Pz', 'O1', 'O2'].map((name) => ({
        channel: { ...eeg.channels[indexOf(eeg, name)], reference: 'Cz' },
        mixture: [[indexOf(eeg, name), 1]],
      })),
      [[indexOf(eeg, 'Cz'), 1]],
    ),
  four: (eeg: Recording) =>
    picked(
      eeg,
      ['F3', 'F4', 'C3', 'C4'].map((name) => indexOf(eeg, name)),
    ),
};

/** A detection is true from 0.5 s before a true onset to 1 s after it. */
export function scoreOnsets(found: readonly EegEvent[], truth: readonly EegEvent[]) {
  const middles = truth.map(({ onset }) => ({ onset: onset + 0.25 }));
  return detectionScore(matchOnsets(found, middles, 0.75));
}
