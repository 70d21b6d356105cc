import { defineScan } from '../analysis.ts';
import { butterworth } from '../dsp/filter-design.ts';
import { filtfilt } from '../dsp/filtfilt.ts';
import { mix, type Mixture } from '../dsp/mix.ts';
import { windowPowers } from '../dsp/window-powers.ts';
import type { Block } from '../eeg/blocks.ts';
import { picked, resampled } from '../eeg/derived.ts';
import { averagedLeads, type Lead } from '../eeg/leads.ts';
import { allChannels } from '../eeg/recording.ts';
import { sum } from '../stats/descriptive.ts';
import { findBlinks } from './blinks.ts';
import { conditioned, RATE_HZ } from './signals.ts';

export const EPOCH_SECONDS = 2;

const POSTERIOR = ['O1', 'O2', 'P3', 'P4', 'P7', 'P8'];
/** Blinks are read at the first of these pairs that the recording has. */
const BLINK_SITES = [
  ['Fp1', 'Fp2'],
  ['F7', 'F8'],
];
const READ = new Set([...POSTERIOR, ...BLINK_SITES.flat()]);
/** Alpha riding on a blink would bend its strokes. */
const BLINK_LOW_PASS = butterworth(8, { highHz: 8 }, RATE_HZ);
const ALPHA_HZ = [7.5, 13.5] as const;
/** Blinks and drift lie below this band, and muscle mostly above it. */
const BROAD_HZ = [3, 30] as const;

export interface EyesScan {
  /** `alpha` is the natural logarithm of posterior alpha power over the rest of the broad band. */
  epochs: { onset: number; alpha: number }[];
  blinks: { onset: number; strict: boolean }[];
}

function blinkMixture(electrodes: readonly string[]): Mixture {
  const sites = BLINK_SITES.map((names) =>
    names.map((name) => electrodes.indexOf(name)).filter((index) => index >= 0),
  );
  return (sites.find((found) => found.length > 0) ?? []).map((index) => [index, 1]);
}

/** What a stretch of EEG shows about the eyes: posterior alpha and blinks. */
const eyesScan = defineScan<{ block: Block; leads: Lead[] }, EyesScan>({
  name: 'eyes-scan',
  run({ block, leads }, recording) {
    const wanted = leads.flatMap(({ electrode }, index) => (READ.has(electrode) ? index : []));
    const electrodes = wanted.map((index) => leads[index].electrode);
    // Referenced before it is filtered, so that only these few are.
    const rateHz = Math.max(
      ...leads.flatMap(({ mixture }) => mixture.map(([index]) => recording.channels[index].rateHz)),
    );
    const eeg = conditioned(picked(averagedLeads(resampled(recording, rateHz), leads), wanted));
    if (wanted.length === 0) return { epochs: [], blinks: [] };
    const signals = eeg.read(allChannels(eeg), block.readStart, block.readEnd - block.readStart);

    const frontal = mix(signals, [blinkMixture(electrodes)]);
    filtfilt(BLINK_LOW_PASS, frontal);
    const blinks = findBlinks(frontal[0])
      .map(({ peak, strict }) => ({ onset: (block.readStart + peak) / RATE_HZ, strict }))
      .filter(({ onset }) => onset >= block.start / RATE_HZ && onset < block.end / RATE_HZ);

    const posterior = signals
      .filter((_, index) => POSTERIOR.includes(electrodes[index]))
      .map((signal) => signal.subarray(block.start - block.readStart, block.end - block.readStart));
    const powers = windowPowers(posterior, RATE_HZ, { seconds: EPOCH_SECONDS }, [ALPHA_HZ, BROAD_HZ]);
    const epochs = Array.from({ length: (powers[0]?.length ?? 0) / 2 }, (_, index) => {
      const [alpha, broad] = [0, 1].map((band) => sum(powers.map((own) => own[2 * index + band])));
      const start = block.start + index * EPOCH_SECONDS * RATE_HZ;
      return { onset: start / RATE_HZ, alpha: Math.log(alpha / (broad - alpha)) };
    });
    return { epochs, blinks };
  },
});

export default eyesScan;
