import type { EegEvent } from '../eeg/events.ts';
import type { RecordingHeader } from '../eeg/recording.ts';

/** What a written recording carries besides its signals. */
export interface WriteOptions extends Partial<Pick<RecordingHeader, 'startTime' | 'patient' | 'simulated'>> {
  events?: readonly EegEvent[];
  /** Called with the share done. It may throw, which abandons the file. */
  progress?: (share: number) => void;
}

/** Writers read this many samples at a time, over all channels: 16 MB. */
export const WRITE_BLOCK_SAMPLES = 4_000_000;

export const INT16 = { least: -32_768, most: 32_767 } as const;
