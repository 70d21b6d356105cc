/** What is kept of one block: each derivation's power by band in epochs, and the head's voltage. */
import { inBand } from '../dsp/band-power.ts';
import { bandPower, periodograms } from '../dsp/spectrum.ts';
import type { Block } from '../eeg/blocks.ts';
import { allChannels } from '../eeg/recording.ts';
import { CHAIN_RATE_HZ, type Chains } from '../patterns/chains.ts';
import { headVoltages } from './voltage.ts';

export const EPOCH_SECONDS = 4;
/** Below 1 Hz lie sweat and sway, and above 20 Hz muscle. */
const BANDS = { delta: [1, 4], theta: [4, 7.75], fast: [7.75, 20] } as const;

/** Powers are in µV², by derivation. */
export type SlowEpoch = { onset: number } & Record<keyof typeof BANDS, Float32Array>;

export interface SlowingScan {
  onset: number;
  epochs: SlowEpoch[];
  voltagesUv: Float32Array;
}

/** A block is in samples of the chains, and lasts a multiple of an epoch. */
export function slowingIn({ eeg }: Chains, { start, end, readStart, readEnd }: Block): SlowingScan {
  const signals = inBand(
    eeg.read(allChannels(eeg), readStart, readEnd - readStart),
    2,
    { lowHz: 0.5 },
    CHAIN_RATE_HZ,
  ).map((signal) => signal.subarray(start - readStart, end - readStart));
  const size = EPOCH_SECONDS * CHAIN_RATE_HZ;
  const starts = Array.from({ length: Math.floor((end - start) / size) }, (_, index) => index * size);
  const frames = starts.flatMap((at) => signals.map((signal) => signal.subarray(at, at + size)));
  const spectra = frames.length > 0 ? periodograms(frames, CHAIN_RATE_HZ) : [];
  const [delta, theta, fast] = Object.values(BANDS).map(
    ([lowHz, highHz]) => new Float32Array(spectra.map((spectrum) => bandPower(spectrum, lowHz, highHz))),
  );
  const epochs = starts.map((at, index) => {
    const own = (powers: Float32Array): Float32Array =>
      powers.subarray(index * signals.length, (index + 1) * signals.length);
    return { onset: (start + at) / CHAIN_RATE_HZ, delta: own(delta), theta: own(theta), fast: own(fast) };
  });
  return { onset: start / CHAIN_RATE_HZ, epochs, voltagesUv: headVoltages(signals, CHAIN_RATE_HZ) };
}
