/** Blinks, muscle and electrode pops, ready to plant. */
import { butterworth } from '../dsp/filter-design.ts';
import { filtfilt } from '../dsp/filtfilt.ts';
import { electrodePosition, type Position, radiansBetween } from '../eeg/electrodes.ts';
import { type Channel, channelName, type Recording } from '../eeg/recording.ts';
import { standardDeviation } from '../stats/descriptive.ts';
import { Random } from '../stats/random.ts';
import { channelField } from '../eeg/head-model.ts';
import { type Planting, randomTimes } from './plant.ts';
import { taper, throughKnots, type Waveform } from './waveforms.ts';

export interface ArtefactRates {
  blinksPerMinute?: number;
  musclePerMinute?: number;
  popsPerMinute?: number;
}

export const BLINK = 'blink';

const EYES: readonly Position[] = [
  [-0.34, 0.85, -0.4],
  [0.34, 0.85, -0.4],
];
/** Temporalis on each side, and frontalis; each part of a muscle fires on its own. */
const MUSCLES = [
  ['T7', 'F7', 'TP7'],
  ['T8', 'F8', 'TP8'],
  ['Fp1', 'Fp2', 'AFz'],
];

/** Artefacts at random times over the whole recording, labelled `blink`, `muscle` and `electrode pop`. */
export function everydayArtefacts(
  { channels, durationSeconds }: Recording,
  random: Random,
  { blinksPerMinute = 5, musclePerMinute = 1, popsPerMinute = 0.3 }: ArtefactRates = {},
): Planting[] {
  const times = (perMinute: number, apartSeconds: number): number[] =>
    randomTimes(durationSeconds, perMinute, random, apartSeconds);
  const eyes = blinkField(channels);
  return [
    ...times(blinksPerMinute, 1).map((onset) => blink(eyes, onset, random)),
    ...times(musclePerMinute, 3).map((onset) => muscleBurst(channels, onset, random)),
    ...times(popsPerMinute, 2).map((onset) => electrodePop(channels, onset, random)),
  ];
}

/** The eyes lie outside the skull, so their field falls off with plain distance. It is 1 at Fp1. */
function blinkField(channels: readonly Channel[]): number[] {
  const potential = (place: Position): number =>
    EYES.reduce((total, eye) => total + Math.exp(-radiansBetween(eye, place) / 0.42), 0);
  const frontopolar = potential(electrodePosition('Fp1')!);
  return channelField(channels, (place) => potential(place) / frontopolar);
}

function blink(field: readonly number[], onset: number, random: Random): Planting {
  const sizeUv = random.between(90, 190);
  const duration = random.between(0.28, 0.42);
  const waveform = throughKnots([
    [0, 0],
    [0.32 * duration, 1],
    [duration, -0.1],
    [2.2 * duration, 0],
  ]);
  return {
    event: { onset, duration, label: BLINK },
    sources: [{ onset, waveform, fieldUv: field.map((share) => share * sizeUv) }],
  };
}

function muscleBurst(channels: readonly Channel[], onset: number, random: Random): Planting {
  const duration = random.between(0.5, 2.5);
  const sizeUv = random.between(8, 24);
  const { rateHz } = channels.find((channel) => channel.kind === 'eeg') ?? channels[0];
  const sources = MUSCLES[random.below(MUSCLES.length)].map((electrode) => {
    const centre = electrodePosition(electrode)!;
    return {
      onset,
      waveform: muscleNoise(duration, rateHz, random.below(2 ** 31)),
      fieldUv: channelField(channels, (place) => sizeUv * Math.exp(-radiansBetween(centre, place) / 0.35)),
    };
  });
  return { event: { onset, duration, label: 'muscle' }, sources };
}

/** Made at the recording's rate, so that nothing aliases, and only when first read. */
function muscleNoise(seconds: number, rateHz: number, seed: number): Waveform {
  let samples: Float32Array | undefined;
  const make = (): Float32Array => {
    const random = new Random(seed);
    const noise = new Float32Array(Math.ceil(seconds * rateHz) + 2).map(() => random.normal());
    filtfilt(butterworth(2, { lowHz: 20, highHz: Math.min(150, 0.47 * rateHz) }, rateHz), [noise]);
    const size = standardDeviation(noise);
    return noise.map((value, i) => (value / size) * taper(i / rateHz, seconds, 0.2));
  };
  return { from: 0, to: seconds, at: (time) => (samples ??= make())[Math.round(time * rateHz)] };
}

/** A step on one channel that leaks away: it has no field, which is how a reader tells it from a spike. */
function electrodePop(channels: readonly Channel[], onset: number, random: Random): Planting {
  const eeg = channels.filter((channel) => channel.kind === 'eeg');
  const popped = eeg[random.below(eeg.length)] ?? channels[0];
  const sizeUv = random.between(70, 200) * (random.next() < 0.5 ? -1 : 1);
  const decaySeconds = random.between(0.05, 0.2);
  const waveform: Waveform = {
    from: 0,
    to: 7 * decaySeconds,
    at: (time) => Math.exp(-time / decaySeconds) - Math.exp(-time / 0.003),
  };
  return {
    event: { onset, duration: 3 * decaySeconds, label: 'electrode pop', channels: [channelName(popped)] },
    sources: [{ onset, waveform, fieldUv: channels.map((channel) => (channel === popped ? sizeUv : 0)) }],
  };
}
