import type { BlockTask } from '../analysis.ts';
import type { Block } from './blocks.ts';
import { averageReferenced, bandPassed } from './derived.ts';
import { mergeSpans, type Span } from './events.ts';
import { allChannels, type Recording } from './recording.ts';
import { isBipolar, scalpEeg } from './scalp.ts';

/** Hu 2023, section 2.2.2. */
const BAND = { lowHz: 1.5, highHz: 40 };
const FILTER_ORDER = 3;
/** Faster recordings are resampled first. */
const HIGHEST_RATE_HZ = 512;
/** With fewer channels an average reference would mostly cancel the signal. */
const FEWEST_TO_AVERAGE = 3;

export interface BlockScan {
  /** By channel: the sum of squares and the largest size, in µV² and µV. */
  squares: number[];
  peaks: number[];
  /** Where some channel passes its limit; empty when no limits were given. */
  excursions: Span[];
}

/** The signals in which artefacts are looked for. */
export function artefactSignals(recording: Recording): Recording {
  const eeg = scalpEeg(recording, HIGHEST_RATE_HZ);
  const asRecorded = eeg.channels.length < FEWEST_TO_AVERAGE || isBipolar(eeg.channels);
  return bandPassed(asRecorded ? eeg : averageReferenced(eeg), FILTER_ORDER, BAND);
}

function measure(signal: Float32Array): { squares: number; peak: number } {
  let squares = 0;
  let peakSquare = 0;
  for (let i = 0; i < signal.length; i++) {
    const square = signal[i] * signal[i];
    squares += square;
    if (square > peakSquare) peakSquare = square;
  }
  return { squares, peak: Math.sqrt(peakSquare) };
}

function runsBeyond(signal: Float32Array, limit: number, first: number, rateHz: number): Span[] {
  const runs: Span[] = [];
  for (let i = 0; i < signal.length; i++) {
    const start = i;
    while (i < signal.length && Math.abs(signal[i]) > limit) i++;
    if (i > start) runs.push({ onset: (first + start) / rateHz, duration: (i - start) / rateHz });
  }
  return runs;
}

const artefactScan: BlockTask<{ block: Block; limitsUv?: number[] }, BlockScan> = {
  name: 'artefact-scan',
  run({ block, limitsUv }, recording) {
    const eeg = artefactSignals(recording);
    const signals = eeg.read(allChannels(eeg), block.start, block.end - block.start);
    const measures = signals.map(measure);
    const excursions = (limitsUv ?? []).flatMap((limit, channel) =>
      measures[channel].peak > limit
        ? runsBeyond(signals[channel], limit, block.start, eeg.channels[0].rateHz)
        : [],
    );
    return {
      squares: measures.map(({ squares }) => squares),
      peaks: measures.map(({ peak }) => peak),
      excursions: mergeSpans(excursions),
    };
  },
};

export default artefactScan;
