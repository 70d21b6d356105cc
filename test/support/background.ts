/** Trials of the background analysis, shared by its tests and its benchmarks. */
import {
  type BackgroundSettings,
  backgroundParameters,
  measureBackground,
} from '../../src/core/alpha/background.ts';
import { cleanedRecording } from '../../src/core/alpha/cleaned.ts';
import { personProbability } from '../../src/core/alpha/probability.ts';
import { inlineContext } from '../../src/core/analysis.ts';
import { independentComponents } from '../../src/core/dsp/ica.ts';
import { mix } from '../../src/core/dsp/mix.ts';
import { bandPower, welch } from '../../src/core/dsp/spectrum.ts';
import { bandPassed, mixed, resampled } from '../../src/core/eeg/derived.ts';
import type { EegEvent } from '../../src/core/eeg/events.ts';
import { makeChannel, memoryRecording } from '../../src/core/eeg/memory-recording.ts';
import { allChannels, type Recording } from '../../src/core/eeg/recording.ts';
import { correlation, mean, median } from '../../src/core/stats/descriptive.ts';
import { Random } from '../../src/core/stats/random.ts';
import { starterReference } from '../../src/main/frame/files/reference-files.ts';
import { openRecording } from '../../src/main/frame/files/open-recording.ts';
import { dataPath } from './data.ts';

export const PEOPLE = ['S001', 'S002', 'S003', 'S004'];

export const samplesOf = (recording: Recording, seconds = recording.durationSeconds) =>
  recording.read(allChannels(recording), 0, Math.round(seconds * recording.channels[0].rateHz));

export function loaded(path: string, seconds?: number) {
  const file = openRecording({ path });
  const recording = memoryRecording(file.channels, samplesOf(file, seconds));
  file.close();
  return recording;
}

export const minuteOf = (person: string, eyes: string) =>
  loaded(dataPath('open-closed', `${person}-eyes-${eyes}.edf`), 60);
export const healthy = (index: number) =>
  loaded(dataPath('healthy', `Subject${String(index).padStart(2, '0')}.edf`));

export function joined(parts: Recording[]) {
  const samples = parts.map((part) => samplesOf(part));
  return memoryRecording(
    parts[0].channels,
    allChannels(parts[0]).map((channel) =>
      Float32Array.from(samples.flatMap((signals) => [...signals[channel]])),
    ),
  );
}

export const measure = (
  recording: Recording,
  settings: Partial<BackgroundSettings> = {},
  events: EegEvent[] = [],
) => measureBackground(recording, backgroundParameters.parse(settings), events, inlineContext());

export async function scoreOf(recording: Recording, eyes: BackgroundSettings['eyes'] = 'auto') {
  const { profile, shortfall } = await measure(recording, { eyes });
  if (!profile) throw new Error(shortfall);
  return personProbability(profile.features, starterReference().quantiles).all;
}

/** Scales 7.5 to 13.5 Hz by `gain` in every channel. */
export function withAlphaScaled(recording: Recording, gain: number) {
  const alpha = samplesOf(bandPassed(recording, 4, { lowHz: 7, highHz: 14 }));
  return memoryRecording(
    recording.channels,
    samplesOf(recording).map((signal, channel) =>
      signal.map((value, at) => value + (gain - 1) * alpha[channel][at]),
    ),
  );
}

const placeOf = (recording: Recording, name: string) =>
  recording.channels.findIndex(({ electrode }) => electrode === name);

const DOUBLE_BANANA = [
  'Fp1 F7 T7 P7 O1',
  'Fp1 F3 C3 P3 O1',
  'Fz Cz Pz',
  'Fp2 F4 C4 P4 O2',
  'Fp2 F8 T8 P8 O2',
].flatMap((chain) => {
  const names = chain.split(' ');
  return names.slice(1).map((name, index) => [names[index], name]);
});

function asPairs(recording: Recording, pairs: string[][]) {
  return mixed(
    recording,
    pairs.map(([electrode, reference]) => ({
      channel: makeChannel(`${electrode}-${reference}`, recording.channels[0].rateHz, {
        electrode,
        reference,
        kind: 'eeg',
      }),
      mixture: [
        [placeOf(recording, electrode), 1],
        [placeOf(recording, reference), -1],
      ],
    })),
  );
}

const scaled = (recording: Recording, gain: number, reference = []) =>
  mixed(
    recording,
    recording.channels.map((channel, index) => ({ channel, mixture: [[index, gain]] })),
    reference,
  );

/** The same EEG as other equipment would have stored it. */
export const EQUIPMENT: Record<string, (recording: Recording) => Recording> = {
  'at 100 Hz': (recording) => resampled(recording, 100),
  'at 500 Hz': (recording) => resampled(recording, 500),
  'at 1,000 times the gain': (recording) => scaled(recording, 1000),
  'against Cz, which is then flat': (recording) => scaled(recording, 1, [[placeOf(recording, 'Cz'), 1]]),
  'against P3, named in the labels': (recording) =>
    asPairs(
      recording,
      recording.channels.flatMap(({ electrode }) =>
        electrode && electrode !== 'P3' ? [[electrode, 'P3']] : [],
      ),
    ),
  'as a longitudinal bipolar montage': (recording) => asPairs(recording, DOUBLE_BANANA),
};

/** The share of 10 s windows that the proposal gets right, when the minutes alternate from `first`. */
export async function proposalAccuracy(minutes: Recording[], first: 'open' | 'closed') {
  const { eyes } = await measure(joined(minutes), { ica: false });
  const right = Array.from({ length: 6 * minutes.length }, (_, window) => {
    const isProposed = eyes.closed.some(
      ({ onset, duration }) => onset <= 10 * window + 5 && 10 * window + 5 < onset + duration,
    );
    return Number(isProposed === (Math.floor(window / 6) % 2 === (first === 'closed' ? 0 : 1)));
  });
  return mean(right);
}

/** The tallest peaks at Fp1 above 150 µV, at least half a second apart: found without the product's blink detector. */
function blinkPeaks(fp1: Float32Array, rateHz: number) {
  const reach = Math.round(rateHz / 4);
  return [...fp1.keys()].filter(
    (at) =>
      at >= reach && fp1[at] > 150 && fp1.subarray(at - reach, at + reach).every((value) => value <= fp1[at]),
  );
}

/** What the cleaned copy does to the mean blink at Fp1 and to alpha power at O1 and O2, as shares of each. */
export async function cleaningOf(recording: Recording) {
  const { components, measures } = await measure(recording);
  const cleaned = cleanedRecording(
    recording,
    measures.electrodes,
    components.filter(({ removed }) => removed),
    true,
  );
  const { rateHz } = recording.channels[0];
  const places = ['Fp1', 'O1', 'O2'].map((name) => placeOf(recording, name));
  const [before, after] = [recording, cleaned].map((version) =>
    bandPassed(version, 2, { lowHz: 0.5, highHz: 15 }).read(places, 0, recording.durationSeconds * rateHz),
  );
  const peaks = blinkPeaks(before[0], rateHz);
  const height = ([fp1]: Float32Array[]) => Math.abs(mean(peaks.map((at) => fp1[at])) - median(fp1));
  const alpha = ([, ...occipital]: Float32Array[]) =>
    mean(occipital.map((signal) => bandPower(welch(signal, rateHz, 2), 8, 13)));
  return {
    blinks: peaks.length,
    blinkCut: 1 - height(after) / height(before),
    alphaChange: Math.abs(alpha(after) / alpha(before) - 1),
  };
}

/** Mixes sparse, rhythmic and flat-topped sources with sensor noise, and gives each one's best match among the components. */
export function plantedSourceCorrelations(seed: number) {
  const random = new Random(seed);
  const course = (value: (at: number) => number) =>
    Float32Array.from({ length: 60 * 128 }, (_, at) => value(at));
  const sources = [
    course((at) => 8 * Math.exp(-(((at % 431) - 200) ** 2) / 150) - 0.4),
    course((at) => 10 * Math.exp(-(((at % 109) - 50) ** 2) / 3) - 0.28),
    course((at) => Math.sin(0.49 * at)),
    course((at) => Math.sin(0.13 * at) * Math.max(0, 3 * Math.sin(at / 170))),
    course(() => random.between(-2, 2)),
    course(() => random.normal() * Math.abs(random.normal())),
  ];
  const mixtures = Array.from({ length: 19 }, () =>
    sources.map((_, source) => [source, random.normal()] as const),
  );
  const sensors = mix(sources, mixtures).map((signal) =>
    signal.map((value) => value + 0.2 * random.normal()),
  );
  const found = mix(
    sensors,
    independentComponents(sensors).map(({ weights }) => [...weights.entries()]),
  );
  return sources.map((source) =>
    Math.max(...found.map((component) => Math.abs(correlation(source, component)))),
  );
}
