import { allChannels, channelName, type Recording } from '../eeg/recording.ts';
import { isCleanable, readWindow, spreadWindows } from './volumes/probe.ts';
import type { ScanRun } from './volumes/run.ts';

const WINDOWS = 10;
const WINDOW_SECONDS = 0.5;
/** No amplifier for the scanner saturates below this. */
const SMALLEST_RAIL_UV = 1000;
/** A free-running signal reaches its very largest value once or twice, not this often. */
const FEWEST_HITS = 12;
/** The two limits of a 16-bit range differ by one step, which is less than this share. */
const SAME_LIMIT = 1e-4;

/** The channels that the artefact drives into the amplifier's limit. No EEG is recorded while it does. */
export function clippedChannels(recording: Recording, runs: readonly ScanRun[]): string[] {
  const cleanable = allChannels(recording).filter((index) => isCleanable(recording.channels[index]));
  const extremes = new Map(cleanable.map((index) => [index, { size: SMALLEST_RAIL_UV, hits: 0 }]));
  for (const group of Map.groupBy(cleanable, (index) => recording.channels[index].rateHz).values()) {
    for (const window of spreadWindows(runs, WINDOW_SECONDS, WINDOWS)) {
      readWindow(recording, group, window).forEach((signal, slot) => {
        const extreme = extremes.get(group[slot])!;
        for (let i = 0; i < signal.length; i++) {
          const size = Math.abs(signal[i]);
          if (size > extreme.size * (1 + SAME_LIMIT)) Object.assign(extreme, { size, hits: 1 });
          else if (size >= extreme.size * (1 - SAME_LIMIT)) extreme.hits++;
        }
      });
    }
  }
  return cleanable
    .filter((index) => extremes.get(index)!.hits >= FEWEST_HITS)
    .map((index) => channelName(recording.channels[index]));
}
