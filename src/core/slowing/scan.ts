/** What is kept of one block: each derivation's power by band in epochs, and the head's voltage. */
import { inBand } from '../dsp/band-power.ts';
import { windowPowers } from '../dsp/window-powers.ts';
import type { Block } from '../eeg/blocks.ts';
import { allChannels } from '../eeg/recording.ts';
import { CHAIN_RATE_HZ, type Chains } from '../patterns/chains.ts';
import { headVoltages } from './voltage.ts';

export const EPOCH_SECONDS = 4;
/** Below 1 Hz lie sweat and sway, and above 20 Hz muscle. */
const BANDS = { delta: [1, 4], theta: [4, 7.75], fast: [7.75, 20] } as const;

/** Powers are in µV², by derivation. They are views of one array, which is quicker to hand to another thread. */
export type SlowEpoch = { onset: number } & Record<keyof typeof BANDS, Float32Array>;

export interface SlowingScan {
  onset: number;
  epochs: SlowEpoch[];
  voltagesUv: Float32Array;
}

/** A block is in samples of the chains, and lasts a multiple of an epoch. */
export function slowingIn({ eeg }: Chains, { start, end, readStart, readEnd }: Block): SlowingScan {
  const signals = inBand(
    eeg.read(allChannels(eeg), readStart, readEnd - readStart, true),
    2,
    { lowHz: 0.5 },
    CHAIN_RATE_HZ,
  ).map((signal) => signal.subarray(start - readStart, end - readStart));
  const bands = Object.values(BANDS);
  const byRow = windowPowers(signals, CHAIN_RATE_HZ, { seconds: EPOCH_SECONDS }, bands);
  const [rows, cells] = [byRow.length, byRow[0].length];
  const powers = new Float32Array(cells * rows);
  byRow.forEach((own, row) => own.forEach((power, cell) => (powers[cell * rows + row] = power)));
  const epochs = Array.from({ length: cells / bands.length }, (_, epoch) => {
    const [delta, theta, fast] = bands.map((__, band) => {
      const first = (epoch * bands.length + band) * rows;
      return powers.subarray(first, first + rows);
    });
    return { onset: start / CHAIN_RATE_HZ + epoch * EPOCH_SECONDS, delta, theta, fast };
  });
  return { onset: start / CHAIN_RATE_HZ, epochs, voltagesUv: headVoltages(signals, CHAIN_RATE_HZ) };
}
