/** The recording at its new rate, cleaned in place one channel at a time. A long one is kept outside memory. */
import { bySegment } from '../eeg/derived.ts';
import { endOf, type Span } from '../eeg/events.ts';
import type { Channel, Recording } from '../eeg/recording.ts';

/** Numbers by position. The host backs a large one with a temporary file; what was never written reads as 0. */
export interface SampleStore {
  read(position: number, count: number): Float32Array;
  write(position: number, values: Float32Array): void;
}

/** 128 MB, or about half an hour of 64 channels. */
const MOST_IN_MEMORY = 32_000_000;

function memoryStore(size: number): SampleStore {
  const all = new Float32Array(size);
  return {
    read: (position, count) => all.slice(position, position + count),
    write: (position, values) => all.set(values, position),
  };
}

export class WorkingCopy implements Recording {
  readonly channels: readonly Channel[];
  readonly durationSeconds: number;
  readonly segments: readonly Span[];
  readonly rateHz: number;
  readonly length: number;
  private readonly store: SampleStore;

  constructor(original: Recording, rateHz: number, store?: SampleStore) {
    this.channels = original.channels.map((channel) => ({ ...channel, rateHz }));
    this.durationSeconds = original.durationSeconds;
    this.segments = original.segments;
    this.rateHz = rateHz;
    this.length = Math.round(original.durationSeconds * rateHz);
    const size = this.length * this.channels.length;
    this.store = store && size > MOST_IN_MEMORY ? store : memoryStore(size);
  }

  read(channels: readonly number[], start: number, count: number): Float32Array[] {
    return bySegment(this, channels.length, this.rateHz, start, count, (_, from, to) =>
      channels.map((channel) => this.store.read(channel * this.length + from, to - from)),
    );
  }

  /** Values that would lie outside the recording are dropped. */
  write(channel: number, start: number, values: Float32Array): void {
    const inside = values.subarray(Math.max(0, -start), Math.max(0, this.length - start));
    this.store.write(channel * this.length + Math.max(0, start), inside);
  }

  /** A whole channel, with straight lines across the gaps so that filters meet no step. */
  whole(channel: number): Float32Array {
    const signal = this.store.read(channel * this.length, this.length);
    this.segments.slice(1).forEach((segment, index) => {
      const last = Math.round(endOf(this.segments[index]) * this.rateHz) - 1;
      const next = Math.min(this.length - 1, Math.round(segment.onset * this.rateHz));
      const slope = (signal[next] - signal[last]) / (next - last);
      for (let i = last + 1; i < next; i++) signal[i] = signal[last] + slope * (i - last);
    });
    return signal;
  }
}
