import { withChannels } from '../eeg/derived.ts';
import type { EegEvent } from '../eeg/events.ts';
import type { Recording } from '../eeg/recording.ts';
import type { Random } from '../stats/random.ts';
import type { Waveform } from './waveforms.ts';

/** One waveform at one time, with its size on each channel of the recording. */
export interface PlantedWave {
  onset: number;
  waveform: Waveform;
  fieldUv: ArrayLike<number>;
}

/** Something to plant, with the event that tells the truth about it. */
export interface Planting {
  event: EegEvent;
  sources: PlantedWave[];
}

export interface Simulation {
  recording: Recording;
  /** What was planted, in order of onset. */
  events: EegEvent[];
}

/** The recording with the sources added as it is read. Gaps stay gaps. */
export function planted(recording: Recording, sources: readonly PlantedWave[]): Recording {
  const startOf = ({ onset, waveform }: PlantedWave): number => onset + waveform.from;
  const sorted = sources.toSorted((a, b) => startOf(a) - startOf(b));
  const longest = sorted.reduce((most, { waveform }) => Math.max(most, waveform.to - waveform.from), 0);
  const firstAfter = (seconds: number): number => {
    let [low, high] = [0, sorted.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (startOf(sorted[middle]) < seconds) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  const { channels } = recording;
  return withChannels(recording, channels, (wanted, start, count) => {
    const signals = recording.read(wanted, start, count);
    if (wanted.length === 0) return signals;
    const { rateHz } = channels[wanted[0]];
    const near = sorted.slice(firstAfter(start / rateHz - longest), firstAfter((start + count) / rateHz));
    for (const source of near) addSource(source, signals, wanted, start, rateHz);
    return signals;
  });
}

function addSource(
  { onset, waveform, fieldUv }: PlantedWave,
  signals: Float32Array[],
  wanted: readonly number[],
  start: number,
  rateHz: number,
): void {
  const first = Math.max(0, Math.ceil((onset + waveform.from) * rateHz) - start);
  const end = Math.min(signals[0].length, Math.floor((onset + waveform.to) * rateHz) + 1 - start);
  if (end <= first) return;
  const values = new Float32Array(end - first);
  for (let i = first; i < end; i++) values[i - first] = waveform.at((start + i) / rateHz - onset);
  signals.forEach((signal, slot) => {
    const sizeUv = fieldUv[wanted[slot]];
    if (sizeUv) for (let i = first; i < end; i++) signal[i] += sizeUv * values[i - first];
  });
}

/** Poisson times at about `perMinute`, at least `apartSeconds` from each other and from both ends. */
export function randomTimes(seconds: number, perMinute: number, random: Random, apartSeconds = 1): number[] {
  const times: number[] = [];
  const meanWait = Math.max(0, 60 / perMinute - apartSeconds);
  const wait = (): number => apartSeconds - meanWait * Math.log(1 - random.next());
  for (let time = wait(); time < seconds - apartSeconds; time += wait()) times.push(time);
  return times;
}
