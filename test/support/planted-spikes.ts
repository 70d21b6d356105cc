/**
 * Trials for the spike methods. Most waveforms and fields here are unlike the simulator's, so that a method
 * cannot do well by fitting one generator.
 */
import { inlineContext } from '../../src/core/analysis.ts';
import { bandPassed, averageReferenced, mixed, resampled } from '../../src/core/eeg/derived.ts';
import { electrodePosition, radiansBetween } from '../../src/core/eeg/electrodes.ts';
import type { EegEvent } from '../../src/core/eeg/events.ts';
import { matchOnsets } from '../../src/core/eeg/matching.ts';
import { makeChannel, memoryRecording } from '../../src/core/eeg/memory-recording.ts';
import { allChannels, type Recording } from '../../src/core/eeg/recording.ts';
import { scalpEeg } from '../../src/core/eeg/scalp.ts';
import { everydayArtefacts } from '../../src/core/simulate/artefacts.ts';
import { channelField, dipoleField, dipoleUnder } from '../../src/core/eeg/head-model.ts';
import { planted, type Planting } from '../../src/core/simulate/plant.ts';
import { spikeWave, type Waveform } from '../../src/core/simulate/waveforms.ts';
import { matchesAbove, type Search } from '../../src/core/spikes/search.ts';
import sort, { type SortInput } from '../../src/core/spikes/sort.analysis.ts';
import spikes, { type SpikeInput } from '../../src/core/spikes/spikes.analysis.ts';
import { argMax, mean, standardDeviation } from '../../src/core/stats/descriptive.ts';
import { Random } from '../../src/core/stats/random.ts';
import { detectionScore } from './detection-score.ts';

const bell = (time: number, centre: number, width: number) => Math.exp(-0.5 * ((time - centre) / width) ** 2);
const curve = (at: Waveform['at']): Waveform => ({ from: -0.2, to: 0.7, at });

/** Each peaks near −1 at time 0, and is stretched in time by `k`. */
export const SHAPES = {
  spikeWave: (k: number) => spikeWave({ widthSeconds: 0.065 * k }),
  bells: (k: number) =>
    curve((t) => -bell(t, 0, 0.013 * k) + 0.35 * bell(t, 0.045 * k, 0.022 * k) - 0.4 * bell(t, 0.2, 0.07)),
  sharpWave: (k: number) =>
    curve((t) => -bell(t, 0, (t < 0 ? 0.022 : 0.038) * k) + 0.3 * bell(t, 0.17, 0.07)),
  triangle: (k: number) => curve((t) => -Math.max(0, 1 - Math.abs(t) / ((t < 0 ? 0.025 : 0.04) * k))),
};

interface TrialFocus {
  electrode: string;
  count: number;
  shape: keyof typeof SHAPES;
  /** A blob falls off as a bell over the scalp; a dipole is tilted, so that it has a positive pole too. */
  field: 'blob' | 'dipole';
}

interface TrialOptions {
  seed: number;
  foci: TrialFocus[];
  /** The typical peak, in standard deviations of the background at its electrode (1–45 Hz, average reference). */
  size?: number;
  /** Given, every second discharge has this size instead. */
  largeSize?: number;
  polarity?: 1 | -1;
}

function wholeOf(recording: Recording) {
  const count = Math.round(recording.durationSeconds * recording.channels[0].rateHz);
  return recording.read(allChannels(recording), 0, count);
}

function backgroundSds(background: Recording) {
  const eeg = bandPassed(averageReferenced(background), 2, { lowHz: 1, highHz: 45 });
  return wholeOf(eeg).map((signal) => standardDeviation(signal));
}

/** The scalp channels of recordings with the same electrodes, end to end and in memory. */
export function joined(recordings: Recording[], rateHz?: number) {
  const scalps = recordings.map((recording) => scalpEeg(recording));
  const parts = scalps.map((scalp) => wholeOf(rateHz ? resampled(scalp, rateHz) : scalp));
  const channels = scalps[0].channels.map(({ electrode, rateHz: own }) =>
    makeChannel(electrode!, rateHz ?? own),
  );
  const signals = channels.map((_, row) => {
    const signal = new Float32Array(parts.reduce((total, part) => total + part[row].length, 0));
    parts.reduce((at, part) => (signal.set(part[row], at), at + part[row].length), 0);
    return signal;
  });
  return memoryRecording(channels, signals);
}

/** The longitudinal bipolar montage, as a file recorded that way would hold it. */
export function asBipolar(recording: Recording) {
  const row = (name: string) => recording.channels.findIndex(({ electrode }) => electrode === name);
  const chains = 'Fp1 F7 T7 P7 O1,Fp2 F8 T8 P8 O2,Fp1 F3 C3 P3 O1,Fp2 F4 C4 P4 O2,Fz Cz Pz'.split(',');
  const pairs = chains
    .flatMap((chain) =>
      chain.split(' ').flatMap((name, index, names) => (index > 0 ? [[names[index - 1], name]] : [])),
    )
    .filter((pair) => pair.every((name) => row(name) >= 0));
  return mixed(
    recording,
    pairs.map(([first, second]) => ({
      channel: { ...recording.channels[row(first)], label: `${first}-${second}`, reference: second },
      mixture: [
        [row(first), 1],
        [row(second), -1],
      ],
    })),
  );
}

/**
 * Plants discharges among blinks, muscle and pops. Each varies in size (SD 25%), width (15%) and field. The
 * events are labelled by their focus's electrode, and `marks` are the same with up to 15 ms of jitter.
 */
export function trial(
  background: Recording,
  { seed, foci, size = 4, largeSize = size, polarity = 1 }: TrialOptions,
) {
  const random = new Random(seed);
  const { channels, durationSeconds } = background;
  const sds = backgroundSds(background);
  const wanted = foci.flatMap((focus) => Array<TrialFocus>(focus.count).fill(focus));
  const slots = random.shuffled(Array(Math.floor(durationSeconds / 1.5) - 2).keys());
  const discharges = wanted.map((focus, index): Planting => {
    const onset = 1.5 * (slots[index] + 1) + random.between(0, 0.5);
    const vary = (spread: number) => Math.exp(spread * random.normal());
    const field = fieldOf(focus, background, random).map((value) => value * vary(0.05));
    const top = argMax(field);
    const sizeUv =
      (polarity * (index % 2 ? largeSize : size) * sds[top] * vary(0.25)) / (field[top] - mean(field));
    return {
      event: { onset, duration: 0, label: focus.electrode },
      sources: [{ onset, waveform: SHAPES[focus.shape](vary(0.15)), fieldUv: field.map((v) => v * sizeUv) }],
    };
  });
  const artefacts = everydayArtefacts(background, random, { musclePerMinute: 2, popsPerMinute: 2 });
  const sources = [...discharges, ...artefacts].flatMap((planting) => planting.sources);
  const events = discharges.map(({ event }) => event);
  return {
    recording: memoryRecording(channels, wholeOf(planted(background, sources))) as Recording,
    events,
    marks: events.map((event) => ({ ...event, onset: event.onset + random.between(-0.015, 0.015) })),
    artefacts: artefacts.map(({ event }) => event),
    /** At their peaks. */
    blinks: artefacts
      .map(({ event }) => ({ ...event, onset: event.onset + 0.32 * event.duration, duration: 0 }))
      .filter(({ label }) => label === 'blink'),
  };
}

interface RunOptions {
  seed: number;
  /** Discharges a second. */
  hz: number;
  /** The length of each run. As much background again, and 5 s more, lies between them. */
  seconds: number;
  /** A focus, or without one the whole front of the head. */
  electrode?: string;
  size?: number;
}

/** Plants runs of spike-and-wave or of periodic discharges. The seed also picks the patient's kind of complex. */
export function runTrial(background: Recording, { seed, hz, seconds, electrode, size = 8 }: RunOptions) {
  const random = new Random(seed);
  const { channels, durationSeconds } = background;
  const field = electrode
    ? fieldOf({ electrode, field: seed % 2 ? 'blob' : 'dipole' }, background, random)
    : channelField(channels, (at) => bell(radiansBetween(at, electrodePosition('Fz')!), 0, 1));
  const top = argMax(field);
  const sizeUv = (size * backgroundSds(background)[top]) / (field[top] - mean(field));
  const [width, slowWave] = [random.between(0.045, 0.09), random.between(0.4, 1.3)];
  const slowWaveSeconds = Math.min(0.35, 0.7 / hz);
  const vary = (spread: number) => Math.exp(spread * random.normal());
  const sources = [];
  for (let start = 3; start + seconds < durationSeconds - 1; start += 2 * seconds + 5) {
    for (let onset = start; onset < start + seconds; onset += vary(0.07) / hz) {
      const waveform = spikeWave({ widthSeconds: width * vary(0.1), slowWave, slowWaveSeconds });
      const scale = sizeUv * vary(0.2);
      sources.push({ onset, waveform, fieldUv: field.map((value) => value * scale) });
    }
  }
  return {
    recording: memoryRecording(channels, wholeOf(planted(background, sources))) as Recording,
    events: sources.map(({ onset }) => ({ onset, duration: 0, label: 'spike' })),
  };
}

export function fieldOf(
  { electrode, field }: Pick<TrialFocus, 'electrode' | 'field'>,
  { channels }: Recording,
  random: Random,
) {
  const nudge = (value: number, spread: number) => value + spread * random.normal();
  if (field === 'dipole') {
    const tilt = [nudge(0, 0.1), nudge(0.4, 0.1), nudge(-0.3, 0.1)] as const;
    return dipoleField(channels, dipoleUnder(electrode, nudge(0.65, 0.03), tilt));
  }
  const [x, y, z] = electrodePosition(electrode)!.map((value) => nudge(value, 0.06));
  const length = Math.hypot(x, y, z);
  const width = nudge(0.6, 0.06);
  return channelField(channels, (at) =>
    bell(radiansBetween(at, [x / length, y / length, z / length]), 0, width),
  );
}

/** Agreement of two labellings beyond chance (Hubert and Arabie 1985): 1 when they make the same groups. */
export function adjustedRandIndex(first: readonly string[], second: readonly string[]) {
  const pairsWithin = (labels: readonly string[]) =>
    [...Map.groupBy(labels, String).values()].reduce(
      (total, { length }) => total + (length * (length - 1)) / 2,
      0,
    );
  const [a, b] = [first, second].map(pairsWithin);
  const both = pairsWithin(first.map((label, index) => `${label}\n${second[index]}`));
  const expected = (a * b) / pairsWithin(first.map(() => ''));
  return a + b === 2 * expected ? 1 : (both - expected) / ((a + b) / 2 - expected);
}

export function findSpikes(recording: Recording, input: SpikeInput, settings = {}) {
  return spikes.run({ recording, parameters: spikes.parameters.parse(settings), input }, inlineContext());
}

export function sortSpikes(recording: Recording, input: SortInput, settings = {}) {
  return sort.run({ recording, parameters: sort.parameters.parse(settings), input }, inlineContext());
}

/** A find counts when it lies within 100 ms of a planted peak. */
export function scoreOf(search: Search, truth: readonly EegEvent[], threshold = search.threshold) {
  return detectionScore(matchOnsets(matchesAbove(search, threshold), truth, 0.1));
}

/** From such words as `T7 100 bells blob, F4 20 triangle dipole`. */
export function fociOf(text: string) {
  return text.split(', ').map((words) => {
    const [electrode, count, shape, field] = words.split(' ');
    return { electrode, count: Number(count), shape, field } as TrialFocus;
  });
}
