import type { Span } from '../eeg/events.ts';
import { allChannels, type Recording, sampleRange } from '../eeg/recording.ts';
import { RATE_HZ } from './signals.ts';

/** Varatharajah 2021, "Extracting spectral features". */
export const WINDOW_SECONDS = 10;
export const WINDOW_SAMPLES = WINDOW_SECONDS * RATE_HZ;
/** Windows this near each other are read together, since the filter needs a margin longer than a window. */
const SHARED_READ_SAMPLES = 12 * WINDOW_SAMPLES;

/** The onsets of the whole windows that fit, without overlap, in sorted spans. */
export function cutWindows(spans: readonly Span[]): number[] {
  return spans.flatMap((span) => {
    const { start, end } = sampleRange(span, RATE_HZ);
    const length = Math.floor((end - start) / WINDOW_SAMPLES);
    return Array.from({ length }, (_, index) => (start + index * WINDOW_SAMPLES) / RATE_HZ);
  });
}

/** The signals of each window in turn. Onsets are in order. */
export function* readWindows(
  eeg: Recording,
  onsets: readonly number[],
  channels: readonly number[] = allChannels(eeg),
): Generator<Float32Array[]> {
  const starts = onsets.map((onset) => Math.round(onset * RATE_HZ));
  for (let first = 0, end = 1; first < starts.length; first = end++) {
    const offsetOf = (index: number): number => starts[index] - starts[first];
    while (offsetOf(end) < SHARED_READ_SAMPLES && starts[end] - starts[end - 1] <= 3 * WINDOW_SAMPLES) end++;
    const signals = eeg.read(channels, starts[first], offsetOf(end - 1) + WINDOW_SAMPLES);
    for (let index = first; index < end; index++) {
      yield signals.map((signal) => signal.slice(offsetOf(index), offsetOf(index) + WINDOW_SAMPLES));
    }
  }
}

/** Each channel's windows end to end. */
export function joinWindows(windows: readonly Float32Array[][]): Float32Array[] {
  return windows[0].map((_, channel) => {
    const joined = new Float32Array(windows.length * WINDOW_SAMPLES);
    windows.forEach((signals, index) => joined.set(signals[channel], index * WINDOW_SAMPLES));
    return joined;
  });
}
