import type { BlockTask } from '../analysis.ts';
import { atRate, checkedScalp } from '../eeg/working-eeg.ts';
import { fftSize } from '../dsp/fft.ts';
import type { Block } from '../eeg/blocks.ts';
import { allChannels } from '../eeg/recording.ts';
import { release } from '../release.ts';
import { envelopeScore, MARGIN_SECONDS, WINDOW_SECONDS } from './envelope-score.ts';
import { GPFA_RATE_HZ } from './scene.ts';

/** Past this rate a window's transform outgrows the cache, and resampling first is no slower. */
const HIGHEST_DIRECT_RATE_HZ = 512;

function inputRateFor(rateHz: number): number {
  const size = WINDOW_SECONDS * rateHz;
  const isDirect = rateHz >= GPFA_RATE_HZ && rateHz <= HIGHEST_DIRECT_RATE_HZ && size === fftSize(size);
  return isDirect ? rateHz : GPFA_RATE_HZ;
}

/** A whole window from what the segment has of it, with the rest mirrored at the segment's ends. */
function mirrored(signal: Float32Array, missingBefore: number, size: number): Float32Array {
  if (signal.length === size) return signal;
  const period = Math.max(1, 2 * (signal.length - 1));
  const window = new Float32Array(size);
  for (let index = 0; index < size; index++) {
    const place = Math.abs(index - missingBefore) % period;
    window[index] = signal[Math.min(place, period - place)];
  }
  return window;
}

/** Each block is at most one window less its margins. The result holds the score of each. */
const envelopeScan: BlockTask<{ blocks: Block[]; gains: Float32Array[] }, Float32Array[]> = {
  name: 'envelope-scan',
  run({ blocks, gains }, recording) {
    const scalp = checkedScalp(recording, 'Finding GPFA');
    const rateHz = inputRateFor(scalp.channels[0].rateHz);
    const eeg = atRate(scalp, rateHz);
    const inInput = (sample: number): number => Math.round((sample * rateHz) / GPFA_RATE_HZ);
    return blocks.map(({ start, end, readStart, readEnd }) => {
      const size = WINDOW_SECONDS * rateHz;
      const missingBefore = inInput(readStart) - inInput(start - MARGIN_SECONDS * GPFA_RATE_HZ);
      const signals = eeg.read(
        allChannels(eeg),
        inInput(readStart),
        Math.min(size, inInput(readEnd - readStart)),
      );
      const windows = signals.map((signal) => mirrored(signal, missingBefore, size));
      const score = envelopeScore(windows, gains).slice(0, end - start);
      release(...signals);
      return score;
    });
  },
};

export default envelopeScan;
