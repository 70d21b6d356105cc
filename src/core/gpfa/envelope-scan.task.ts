import type { BlockTask } from '../analysis.ts';
import { atRate, checkedScalp } from '../bursts/working-eeg.ts';
import type { Block } from '../eeg/blocks.ts';
import { allChannels } from '../eeg/recording.ts';
import { ENVELOPE_MARGIN, ENVELOPE_WINDOW, envelopeScore } from './envelope-score.ts';
import { GPFA_RATE_HZ } from './scene.ts';

/** A whole window from what the segment has of it, with the rest mirrored at the segment's ends. */
function mirrored(signal: Float32Array, missingBefore: number): Float32Array {
  if (signal.length === ENVELOPE_WINDOW) return signal;
  const period = Math.max(1, 2 * (signal.length - 1));
  return new Float32Array(ENVELOPE_WINDOW).map((_, index) => {
    const place = Math.abs(index - missingBefore) % period;
    return signal[Math.min(place, period - place)];
  });
}

/** Each block is at most one window less its margins. The result holds the score of each. */
const envelopeScan: BlockTask<{ blocks: Block[]; gains: Float32Array[] }, Float32Array[]> = {
  name: 'envelope-scan',
  run({ blocks, gains }, recording) {
    const eeg = atRate(checkedScalp(recording, 'Finding GPFA'), GPFA_RATE_HZ);
    return blocks.map(({ start, end, readStart, readEnd }) => {
      const signals = eeg.read(allChannels(eeg), readStart, readEnd - readStart);
      const windows = signals.map((signal) => mirrored(signal, ENVELOPE_MARGIN - (start - readStart)));
      return envelopeScore(windows, gains).slice(0, end - start);
    });
  },
};

export default envelopeScan;
