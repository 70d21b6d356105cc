/** What is kept of a whole recording for its trends. Every value is one byte, and `UNMEASURED` where there is none. */
import type { Trace } from '../eeg/montages.ts';
import { clamp } from '../stats/descriptive.ts';

/** Epochs and frames are counted from the first sample, through any gaps. */
export const EPOCH_SECONDS = 2;
export const FRAME_SECONDS = 0.5;
export const FRAMES_AN_EPOCH = EPOCH_SECONDS / FRAME_SECONDS;
/** Bin k lies at (k + 1) × `STEP_HZ`. */
export const STEP_HZ = 1 / EPOCH_SECONDS;
export const BINS = 50;
export const UNMEASURED = 0;

/** The values that the bytes from 1 to 255 stand for. */
export interface ByteScale {
  byteOf(value: number): number;
  /** By byte; NaN for `UNMEASURED`. */
  values: Float32Array;
}

function byteScale(least: number, most: number, spacing: 'even' | 'logarithmic'): ByteScale {
  const isEven = spacing === 'even';
  const step = (isEven ? most - least : Math.log(most / least)) / 254;
  return {
    byteOf: (value) =>
      Number.isNaN(value)
        ? UNMEASURED
        : 1 + clamp(Math.round((isEven ? value - least : Math.log(value / least)) / step), 0, 254),
    values: new Float32Array(256).map((_, byte) => {
      if (byte === UNMEASURED) return NaN;
      return isEven ? least + step * (byte - 1) : least * Math.exp(step * (byte - 1));
    }),
  };
}

export const SCALES = {
  /** µV²/Hz, in steps of 0.4 dB. */
  power: byteScale(1e-3, 1e7, 'logarithmic'),
  /** In steps of 3%. */
  microvolts: byteScale(0.5, 1000, 'logarithmic'),
  share: byteScale(0, 1, 'even'),
  beatsAMinute: byteScale(1, 255, 'even'),
};

export function bytesOf(values: ArrayLike<number>, { byteOf }: ByteScale): Uint8Array {
  const bytes = new Uint8Array(values.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = byteOf(values[at]);
  return bytes;
}

export interface SideTrends {
  /** Columns × bins of the leads' mean power density. */
  power: Uint8Array;
  /** By frame, from peak to peak. */
  aeeg: Uint8Array;
  /** By epoch: the share of its power that the most rhythmic lead has in one rhythm, and that rhythm's bin. */
  rhythmicity: Uint8Array;
  rhythmBin: Uint8Array;
}

export interface TrendSide {
  /** `midline` stands for all the EEG, when the labels do not give both sides. */
  side: Trace['side'];
  leads: string[];
  aeegLead: string;
}

export interface Trends {
  /** Of `power`: an epoch, or several in a recording of many days. */
  columnSeconds: number;
  sides: (TrendSide & SideTrends)[];
  /** Whether each left lead has its fellow on the right, without which the sides cannot be compared. */
  isPaired: boolean;
  /** By frame, the share of it that is suppressed. Empty for depth contacts, to which the limit does not apply. */
  suppression: Uint8Array;
  /** By epoch. Empty without an ECG channel. */
  heartRate: Uint8Array;
}
