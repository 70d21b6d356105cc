/** What is kept of one block. It depends on nothing outside the block and its margins. */
import type { Block } from '../eeg/blocks.ts';
import { allChannels } from '../eeg/recording.ts';
import { type BandLevels, bandLevelsIn } from './band-levels.ts';
import { CHAIN_RATE_HZ, type Chains } from './chains.ts';
import { isRuledOut } from './runs.ts';
import { chainSignals } from './signals.ts';
import { type Train, trainsIn } from './trains.ts';

export interface PatternScan {
  levels: BandLevels;
  trains: Train[];
}

/** A block is in samples of the chains, lasts a multiple of 12 s, and has margins of at least 15 s. */
export function patternsIn(
  { derivations, eeg, ecg }: Chains,
  { start, end, readStart, readEnd }: Block,
): PatternScan {
  const count = readEnd - readStart;
  const signals = chainSignals(
    derivations,
    eeg.read(allChannels(eeg), readStart, count, true),
    readStart / CHAIN_RATE_HZ,
    ecg?.read([0], readStart, count)[0],
  );
  const own = { start: start - readStart, end: end - readStart };
  return {
    levels: bandLevelsIn(signals, own),
    trains: trainsIn(signals, own).filter((train) => !isRuledOut(train, derivations)),
  };
}
