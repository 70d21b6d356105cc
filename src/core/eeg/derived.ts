/** Recordings worked out from other recordings as they are read. */
import { type Band, butterworth, type Sections, settlingSamples } from '../dsp/filter-design.ts';
import { filtfilt } from '../dsp/filtfilt.ts';
import { mix, type Mixture } from '../dsp/mix.ts';
import { Resampler } from '../dsp/resample.ts';
import { release } from '../release.ts';
import type { Span } from './events.ts';
import { allChannels, type Channel, type Recording, sampleRange } from './recording.ts';

/** A filter edge above this share of the sampling rate has nothing left to remove. */
export const HIGHEST_EDGE_SHARE = 0.49;

/** The same time line and gaps, with other channels or other samples. */
export function withChannels(
  recording: Recording,
  channels: readonly Channel[],
  read: Recording['read'],
): Recording {
  return { channels, durationSeconds: recording.durationSeconds, segments: recording.segments, read };
}

export function picked(recording: Recording, indices: readonly number[]): Recording {
  return withChannels(
    recording,
    indices.map((index) => recording.channels[index]),
    (wanted, ...window) =>
      recording.read(
        wanted.map((index) => indices[index]),
        ...window,
      ),
  );
}

interface Derivation {
  channel: Channel;
  /** Channels of the underlying recording, all of one rate. */
  mixture: Mixture;
}

/** Weighted sums of channels, each less the common `reference` when there is one. */
export function mixed(
  recording: Recording,
  derivations: readonly Derivation[],
  reference: Mixture = [],
): Recording {
  return withChannels(
    recording,
    derivations.map(({ channel }) => channel),
    (wanted, start, count) => {
      const mixtures = wanted.map((index) => derivations[index].mixture);
      const needed = [...new Set([...mixtures, reference].flat().map(([index]) => index))];
      const slots = new Map(needed.map((index, slot) => [index, slot]));
      const renumber = (mixture: Mixture): Mixture =>
        mixture.map(([index, weight]) => [slots.get(index)!, weight]);
      const signals = recording.read(needed, start, count, true);
      const sums = mix(signals, mixtures.map(renumber), renumber(reference));
      release(...signals);
      return sums;
    },
  );
}

/** Every channel less the mean of all. Pass the result of `scalpEeg`, which holds only what belongs in it. */
export function averageReferenced(recording: Recording): Recording {
  return mixed(
    recording,
    recording.channels.map((channel, index) => ({
      channel: { ...channel, reference: 'AVG' },
      mixture: [[index, 1]],
    })),
    allChannels(recording).map((index) => [index, 1 / recording.channels.length]),
  );
}

/**
 * Zero-phase filtering, one segment at a time. Each read takes enough margin for the filter to settle, so
 * neighbouring windows join without a seam; read long windows, since the margin is seconds. A larger
 * `seamShare` than the default millionth shortens it.
 */
export function filtered(
  recording: Recording,
  design: (rateHz: number) => Sections,
  seamShare?: number,
): Recording {
  const designs = new Map<number, Sections>();
  return withChannels(recording, recording.channels, (wanted, start, count) => {
    if (wanted.length === 0) return [];
    const { rateHz } = recording.channels[wanted[0]];
    const sections = designs.get(rateHz) ?? design(rateHz);
    designs.set(rateHz, sections);
    const margin = settlingSamples(sections, seamShare);
    return bySegment(recording, wanted.length, rateHz, start, count, (segment, from, to) => {
      const limits = sampleRange(segment, rateHz);
      const first = Math.max(limits.start, from - margin);
      const signals = recording.read(wanted, first, Math.min(limits.end, to + margin) - first);
      filtfilt(sections, signals);
      return signals.map((signal) => signal.subarray(from - first, to - first));
    });
  });
}

/** A Butterworth filter without an upper edge that the sampling rate already imposes. */
export function butterworthWithin(order: number, { lowHz, highHz }: Band, rateHz: number): Sections {
  return butterworth(
    order,
    { lowHz, highHz: highHz && highHz < HIGHEST_EDGE_SHARE * rateHz ? highHz : undefined },
    rateHz,
  );
}

/** The same, at zero phase, over a recording. */
export function bandPassed(recording: Recording, order: number, band: Band): Recording {
  return filtered(recording, (rateHz) => butterworthWithin(order, band, rateHz));
}

/** Every channel at one rate, whatever each had. */
export function resampled(recording: Recording, rateHz: number): Recording {
  const rates = new Set(recording.channels.map((channel) => channel.rateHz));
  if (rates.size === 1 && rates.has(rateHz)) return recording;
  const resamplers = new Map<number, Resampler>();

  const readFrom = (
    fromHz: number,
    wanted: readonly number[],
    start: number,
    count: number,
  ): Float32Array[] => {
    if (fromHz === rateHz) return recording.read(wanted, start, count);
    const resampler = resamplers.get(fromHz) ?? new Resampler(fromHz, rateHz);
    resamplers.set(fromHz, resampler);
    return bySegment(recording, wanted.length, rateHz, start, count, (segment, from, to) => {
      const limits = sampleRange(segment, fromHz);
      const needed = resampler.inputRange(from, to - from);
      const first = Math.max(limits.start, needed.start);
      const length = Math.max(1, Math.min(limits.end, needed.end) - first);
      const signals = recording.read(wanted, first, length, true);
      const outputs = signals.map((signal) => resampler.apply(signal, first, from, to - from));
      release(...signals);
      return outputs;
    });
  };

  return withChannels(
    recording,
    recording.channels.map((channel) => ({ ...channel, rateHz })),
    (wanted, start, count) => {
      const signals: Float32Array[] = [];
      for (const [fromHz, slots] of Map.groupBy(
        wanted.keys(),
        (slot) => recording.channels[wanted[slot]].rateHz,
      )) {
        const read = readFrom(
          fromHz,
          slots.map((slot) => wanted[slot]),
          start,
          count,
        );
        slots.forEach((slot, index) => (signals[slot] = read[index]));
      }
      return signals;
    },
  );
}

/** Puts a window together from its recorded parts [from, to), with NaN between them. */
export function bySegment(
  recording: Recording,
  channelCount: number,
  rateHz: number,
  start: number,
  count: number,
  readPart: (segment: Span, from: number, to: number) => Float32Array[],
): Float32Array[] {
  const blank = (): Float32Array[] =>
    Array.from({ length: channelCount }, () => new Float32Array(count).fill(NaN));
  let window: Float32Array[] | undefined;
  for (const segment of recording.segments) {
    const limits = sampleRange(segment, rateHz);
    const from = Math.max(start, limits.start);
    const to = Math.min(start + count, limits.end);
    if (to <= from) continue;
    const parts = readPart(segment, from, to);
    if (to - from === count) return parts;
    window ??= blank();
    window.forEach((signal, index) => signal.set(parts[index], from - start));
  }
  return window ?? blank();
}
