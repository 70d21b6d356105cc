import { electrodePosition } from './electrodes.ts';
import type { Span } from './events.ts';
import { type Channel, type Recording, sampleRange } from './recording.ts';

/** A calibrated channel: EEG when the label is an electrode's name, unless `overrides` says otherwise. */
export function makeChannel(label: string, rateHz: number, overrides: Partial<Channel> = {}): Channel {
  const electrode = electrodePosition(label) ? label : null;
  const kind = electrode ? 'eeg' : 'other';
  return { label, electrode, reference: null, kind, rateHz, unit: 'uV', bad: false, ...overrides };
}

/** A recording over arrays that span the whole time line. Samples outside `segments` read as NaN. */
export function memoryRecording(
  channels: readonly Channel[],
  signals: readonly Float32Array[],
  segments?: readonly Span[],
): Recording {
  const durationSeconds = signals.length > 0 ? signals[0].length / channels[0].rateHz : 0;
  const recorded = segments ?? [{ onset: 0, duration: durationSeconds }];
  return {
    channels,
    durationSeconds,
    segments: recorded,
    read: (indices, start, count) =>
      indices.map((index) => {
        const values = new Float32Array(count).fill(NaN);
        for (const segment of recorded) {
          const range = sampleRange(segment, channels[index].rateHz);
          const from = Math.max(start, range.start);
          const to = Math.min(start + count, range.end);
          if (to > from) values.set(signals[index].subarray(from, to), from - start);
        }
        return values;
      }),
  };
}
