import type { BlockTask } from '../analysis.ts';
import { powerOf } from '../dsp/mix.ts';
import { release } from '../release.ts';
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
/** Most channels standing still for this long is a dropout or a saturated amplifier, never EEG. */
const DROPOUT_SECONDS = 0.5;
/** Resampling leaves this much ripple, relative to its level, on a constant signal. */
const CONSTANT_TOLERANCE = 1e-6;

interface BlockScan {
  /** By channel: the sum of squares and the largest size, in µV² and µV. */
  squares: number[];
  peaks: number[];
  /** Where some channel passes its limit; empty when no limits were given. */
  excursions: Span[];
  dropouts: Span[];
}

/** The channels in which artefacts are looked for. */
export function scannedChannels(recording: Recording): Recording {
  return scalpEeg(recording, HIGHEST_RATE_HZ);
}

function isConstant(signal: Float32Array, start: number, end: number): boolean {
  const tolerance = CONSTANT_TOLERANCE * Math.abs(signal[start]);
  for (let i = start; i < end; i++) if (!(Math.abs(signal[i] - signal[start]) <= tolerance)) return false;
  return true;
}

/** `signals` begin at sample `first`, and cover the block. */
function dropoutsIn(block: Block, signals: Float32Array[], first: number, rateHz: number): Span[] {
  const size = Math.max(2, Math.round(DROPOUT_SECONDS * rateHz));
  const dropouts: Span[] = [];
  for (let start = block.start; start + size <= block.end; start += size) {
    const constant = signals.filter((signal) => isConstant(signal, start - first, start - first + size));
    if (constant.length > signals.length / 2)
      dropouts.push({ onset: start / rateHz, duration: size / rateHz });
  }
  return mergeSpans(dropouts, 1 / rateHz);
}

/** The block filtered, and its dropouts, which show only before filtering, from a single read. */
function readBlock(eeg: Recording, block: Block): { signals: Float32Array[]; dropouts: Span[] } {
  let dropouts: Span[] = [];
  const watched: Recording = {
    ...eeg,
    read(channels, start, count) {
      const raw = eeg.read(channels, start, count);
      dropouts = dropoutsIn(block, raw, start, eeg.channels[0].rateHz);
      return raw;
    },
  };
  const asRecorded = eeg.channels.length < FEWEST_TO_AVERAGE || isBipolar(eeg.channels);
  const filtered = bandPassed(asRecorded ? watched : averageReferenced(watched), FILTER_ORDER, BAND);
  const signals = filtered.read(allChannels(eeg), block.start, block.end - block.start);
  return { signals, dropouts };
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
    const eeg = scannedChannels(recording);
    const { signals, dropouts } = readBlock(eeg, block);
    const measures = signals.map(powerOf);
    const excursions = (limitsUv ?? []).flatMap((limit, channel) =>
      measures[channel].peak > limit
        ? runsBeyond(signals[channel], limit, block.start, eeg.channels[0].rateHz)
        : [],
    );
    release(...signals);
    return {
      squares: measures.map(({ squares }) => squares),
      peaks: measures.map(({ peak }) => peak),
      excursions: mergeSpans(excursions),
      dropouts,
    };
  },
};

export default artefactScan;
