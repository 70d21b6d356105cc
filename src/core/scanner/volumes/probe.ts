/** Volumes are timed on one channel, in the band where the gradient artefact dwarfs everything else. */
import { bandPassed } from '../../eeg/derived.ts';
import { type Span, totalSeconds } from '../../eeg/events.ts';
import { allChannels, type Channel, type Recording, sampleRange } from '../../eeg/recording.ts';
import { dot } from '../../stats/descriptive.ts';

export interface Probe {
  rateHz: number;
  segments: readonly Span[];
  /** Band-passed, with zeros where nothing was recorded. */
  read(start: number, count: number): Float32Array;
  /** Not filtered, so that edges are sharp, and of several channels, since one may miss a gradient. */
  readRaw(start: number, count: number): Float32Array[];
}

/** Slower channels, such as oximetry, are only resampled. */
const SLOWEST_RATE_HZ = 100;
const BAND = { lowHz: 30, highHz: 300 };
const RAW_CHANNELS = 4;
const WINDOWS = 24;
const WINDOW_SECONDS = 0.2;

/** Whether the scanner's artefacts are to be taken from the channel. */
export function isCleanable(channel: Channel): boolean {
  return channel.kind !== 'trigger' && channel.rateHz >= SLOWEST_RATE_HZ;
}

export function rms(values: Float32Array): number {
  return Math.sqrt(dot(values, values) / values.length);
}

/** Up to `count` windows of `seconds`, or shorter where a span is, spread evenly over the spans. */
export function spreadWindows(spans: readonly Span[], seconds: number, count: number): Span[] {
  const spacing = Math.max(seconds, totalSeconds(spans) / count);
  const longest = Math.max(...spans.map(({ duration }) => duration));
  return spans.flatMap(({ onset, duration }) => {
    const here = Math.max(Number(duration === longest), Math.floor(duration / spacing + 1e-6));
    const length = Math.min(seconds, duration);
    return Array.from({ length: here }, (_, index) => ({
      onset: onset + ((index + 0.5) * duration) / here - length / 2,
      duration: length,
    }));
  });
}

export function readWindow(recording: Recording, channels: readonly number[], window: Span): Float32Array[] {
  const { start, end } = sampleRange(window, recording.channels[channels[0]].rateHz);
  return recording.read(channels, start, end - start);
}

export function probeOf(recording: Recording): Probe | undefined {
  const channels = loudChannels(recording);
  if (channels.length === 0) return undefined;
  const { rateHz } = recording.channels[channels[0]];
  const band = { lowHz: Math.min(BAND.lowHz, rateHz / 8), highHz: Math.min(BAND.highHz, rateHz / 3) };
  const filtered = bandPassed(recording, 2, band);
  return {
    rateHz,
    segments: recording.segments,
    read: (start, count) => zeroGaps(filtered.read([channels[0]], start, count)[0]),
    readRaw: (start, count) => recording.read(channels, start, count).map(zeroGaps),
  };
}

function zeroGaps(signal: Float32Array): Float32Array {
  for (let i = 0; i < signal.length; i++) if (Number.isNaN(signal[i])) signal[i] = 0;
  return signal;
}

function stepEnergy(signal: Float32Array): number {
  let energy = 0;
  for (let i = 1; i < signal.length; i++) energy += (signal[i] - signal[i - 1]) * (signal[i] - signal[i - 1]);
  return energy;
}

/** A few channels that are louder than most, but not the loudest, which may be loose or clipped. */
function loudChannels(recording: Recording): number[] {
  const { channels } = recording;
  const usable = allChannels(recording).filter(
    (index) => isCleanable(channels[index]) && !channels[index].bad,
  );
  const eeg = usable.filter((index) => channels[index].kind === 'eeg');
  const pool = eeg.length > 0 ? eeg : usable;
  const rateHz = Math.max(...pool.map((index) => channels[index].rateHz));
  const candidates = pool.filter((index) => channels[index].rateHz === rateHz);
  if (candidates.length === 0) return [];
  const energies = candidates.map(() => 0);
  for (const window of spreadWindows(recording.segments, WINDOW_SECONDS, WINDOWS)) {
    readWindow(recording, candidates, window).forEach((signal, slot) => {
      energies[slot] += stepEnergy(signal) || 0;
    });
  }
  const order = [...candidates.keys()].sort((a, b) => energies[b] - energies[a]);
  return order
    .slice(Math.floor(order.length / 4))
    .slice(0, RAW_CHANNELS)
    .map((slot) => candidates[slot]);
}
