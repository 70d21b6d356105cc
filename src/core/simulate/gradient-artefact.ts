/** What the switching gradients of an echo-planar sequence induce in the leads. */
import { butterworth } from '../dsp/filter-design.ts';
import { filtfilt } from '../dsp/filtfilt.ts';
import { mix } from '../dsp/mix.ts';
import { withChannels } from '../eeg/derived.ts';
import { electrodePosition } from '../eeg/electrodes.ts';
import type { Channel, Recording } from '../eeg/recording.ts';
import { Random } from '../stats/random.ts';
import { throughKnots } from './waveforms.ts';

export interface Sequence {
  firstVolumeSeconds: number;
  trSeconds: number;
  volumes: number;
  slices: number;
  /** Silence at the end of each volume. */
  pauseSeconds?: number;
  /** How much slower the scanner's clock runs than the amplifier's, in parts per million. */
  clockPpm?: number;
  /** When the head moves, which changes the artefact for good. */
  movementSeconds?: number;
}

const DEFAULT_PAUSE_SECONDS = 0.05;
const DEFAULT_CLOCK_PPM = 23;
/** One slice is drawn at this rate, and read at whatever instants the amplifier samples. */
const TABLE_HZ = 100_000;
const AMPLIFIER_HZ = 400;
const ECHO_SECONDS = 0.00066;
/** Ringing before and after a slice. */
const MARGIN_SECONDS = 0.006;
const TYPICAL_PEAK_UV = 2600;
const MOVEMENT_CHANGE = 0.06;
const MOVEMENT_SECONDS = 0.6;
const DRIFT = { share: 0.02, seconds: 420 };
const BREATHING = { share: 0.002, seconds: 4.2 };
/** Couplings are held for this many samples at a time. */
const STEADY_SAMPLES = 500;

export function volumeOnsets({
  firstVolumeSeconds,
  trSeconds,
  volumes,
  clockPpm = DEFAULT_CLOCK_PPM,
}: Sequence): number[] {
  return Array.from({ length: volumes }, (_, v) => firstVolumeSeconds + v * trSeconds * (1 + clockPpm / 1e6));
}

/** The recording, whose channels must share one rate, with the artefact added as it is read. */
export function withGradientArtefact(recording: Recording, sequence: Sequence, seed: number): Recording {
  const { channels } = recording;
  const { rateHz } = channels[0];
  const sliceSeconds =
    (sequence.trSeconds - (sequence.pauseSeconds ?? DEFAULT_PAUSE_SECONDS)) / sequence.slices;
  const tables = sliceTables(sliceSeconds);
  const onsets = volumeOnsets(sequence);
  const random = new Random(seed, 11);
  const couplings = channels.map((channel) => couplingOf(channel, sequence, random));
  return withChannels(recording, channels, (wanted, start, count) => {
    const signals = recording.read(wanted, start, count);
    const axes = tables.map(() => new Float32Array(count));
    const [from, to] = [start / rateHz - 2 * sequence.trSeconds, (start + count) / rateHz + MARGIN_SECONDS];
    for (const onset of onsets.filter((time) => time > from && time < to)) {
      for (let slice = 0; slice < sequence.slices; slice++) {
        const first = (onset + slice * sliceSeconds - MARGIN_SECONDS) * rateHz - start;
        tables.forEach((table, axis) => addSlice(axes[axis], table, first, TABLE_HZ / rateHz));
      }
    }
    for (let at = 0; at < count;) {
      const block = Math.floor((start + at) / STEADY_SAMPLES);
      const end = Math.min(count, (block + 1) * STEADY_SAMPLES - start);
      const mixtures = wanted.map((channel, slot) => [
        ...couplings[channel]((block * STEADY_SAMPLES) / rateHz).map(
          (weight, axis) => [axis, weight] as const,
        ),
        [axes.length + slot, 1] as const,
      ]);
      const parts = [...axes, ...signals].map((signal) => signal.subarray(at, end));
      mix(parts, mixtures).forEach((values, slot) => signals[slot].set(values, at));
      at = end;
    }
    return signals;
  });
}

function addSlice(target: Float32Array, table: Float32Array, first: number, step: number): void {
  const end = Math.min(target.length, first + (table.length - 1) / step);
  for (let i = Math.max(0, Math.ceil(first)); i < end; i++) {
    const place = (i - first) * step;
    const below = Math.floor(place);
    target[i] += table[below] + (place - below) * (table[below + 1] - table[below]);
  }
}

/** The rate of change of the readout, phase-encoding and slice gradients over one slice, each peaking at 1. */
function sliceTables(sliceSeconds: number): Float32Array[] {
  const lobe = (from: number, to: number, size: number): ((share: number) => number) => {
    const { at } = throughKnots([
      [from, 0],
      [from + 0.01, size],
      [to - 0.01, size],
      [to, 0],
    ]);
    return (share) => (share > from && share < to ? at(share) : 0);
  };
  const echoes = (share: number): number => (Math.PI * share * sliceSeconds) / ECHO_SECONDS;
  const train = lobe(0.3, 0.86, 1);
  const gradients = [
    [
      lobe(0.23, 0.28, -0.7),
      (share: number) => train(share) * Math.sin(echoes(share)),
      lobe(0.88, 0.96, 0.6),
    ],
    [
      lobe(0.02, 0.08, 0.7),
      lobe(0.23, 0.28, -0.6),
      (share: number) => 0.3 * train(share) * Math.cos(echoes(share)) ** 16,
    ],
    [lobe(0.1, 0.19, 0.8), lobe(0.19, 0.24, -0.7), lobe(0.88, 0.97, 1)],
  ];
  return gradients.map((parts) => {
    const at = (index: number): number =>
      parts.reduce((total, part) => total + part((index / TABLE_HZ - MARGIN_SECONDS) / sliceSeconds), 0);
    const length = Math.round((sliceSeconds + 2 * MARGIN_SECONDS) * TABLE_HZ);
    const table = Float32Array.from({ length }, (_, index) => at(index + 1) - at(index));
    filtfilt(butterworth(2, { highHz: AMPLIFIER_HZ }, TABLE_HZ), [table]);
    const peak = table.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    return table.map((value) => value / peak);
  });
}

/** How much of each gradient a lead picks up at a given time, in µV. */
function couplingOf(
  { electrode }: Channel,
  { movementSeconds = Infinity }: Sequence,
  random: Random,
): (seconds: number) => number[] {
  const [x, y, z] = electrodePosition(electrode ?? '') ?? [0.6, -0.9, -0.8];
  const axes = [y, x, x * y + 0.6 * (1 - z)].map((geometry) => ({
    sizeUv: TYPICAL_PEAK_UV * (geometry + 0.25 * random.normal()),
    movedUv: TYPICAL_PEAK_UV * MOVEMENT_CHANGE * random.normal(),
    phase: random.between(0, 2 * Math.PI),
  }));
  return (seconds) => {
    const moved = Math.max(0, Math.min(1, (seconds - movementSeconds) / MOVEMENT_SECONDS));
    const breath = BREATHING.share * Math.sin((2 * Math.PI * seconds) / BREATHING.seconds);
    return axes.map(
      ({ sizeUv, movedUv, phase }) =>
        sizeUv * (1 + breath + DRIFT.share * Math.sin((2 * Math.PI * seconds) / DRIFT.seconds + phase)) +
        moved * movedUv,
    );
  };
}
