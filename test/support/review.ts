import { STANDARD_19 } from '../../src/core/eeg/electrodes.ts';
import { makeChannel, memoryRecording } from '../../src/core/eeg/memory-recording.ts';

/** The 19 standard electrodes, each following a function of its name and the time. */
export function eegOf(
  uvAt: (electrode: string, seconds: number) => number,
  { seconds = 30, rateHz = 256, segments = undefined } = {},
) {
  return memoryRecording(
    STANDARD_19.map((name) => makeChannel(name, rateHz)),
    STANDARD_19.map((name) =>
      Float32Array.from({ length: seconds * rateHz }, (_, i) => uvAt(name, i / rateHz)),
    ),
    segments,
  );
}

export const sine = (hz: number, seconds: number) => Math.sin(2 * Math.PI * hz * seconds);

/** A pointed wave of height 1 at time zero, 60 ms across. */
export const spike = (seconds: number) => Math.max(0, 1 - Math.abs(seconds) / 0.03);

export const NO_FILTERS = { lowHz: null, highHz: null, notchHz: null };
