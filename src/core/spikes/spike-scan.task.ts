import type { EegLayout } from '../eeg/eeg-block.ts';
import { defineScan, type JobContext } from '../analysis.ts';
import { type Block, blocksOf } from '../eeg/blocks.ts';
import { allChannels, type Recording } from '../eeg/recording.ts';
import { spikeEeg } from './eeg.ts';
import { type MatchedFilter, matchedPeaks } from './matched-filter.ts';
import type { Peak } from './peaks.ts';
import { type WhitenedFilter, whitenedPeaks, withAveraging } from './whitened-filter.ts';

/** Samples of all channels in one block: few enough for the cache, and many against the margins. */
const BLOCK_VALUES = 1_200_000;
const SHORTEST_BLOCK_SECONDS = 40;
/** Covers a template, and the settling of the filters. */
const MARGIN_SECONDS = 6;

export type Detector =
  | { method: 'whitened'; filter: WhitenedFilter }
  | { method: 'matched'; filter: MatchedFilter };

interface ScanInput {
  layout: EegLayout;
  detectors: Detector[];
  block: Block;
}

const spikeScan = defineScan<ScanInput, Peak[][]>({
  name: 'spike-scan',
  run({ layout, detectors, block }, recording) {
    const { start, end, readStart, readEnd } = block;
    const filterAverages = layout.averaged && detectors[0].method === 'whitened';
    const eeg = spikeEeg(recording, filterAverages ? { ...layout, averaged: false } : layout);
    const rows = detectors.flatMap((detector) =>
      detector.method === 'matched' ? [detector.filter.row] : [],
    );
    const signals = eeg.read(rows.length > 0 ? rows : allChannels(eeg), readStart, readEnd - readStart);
    const peaksOf = (detector: Detector, index: number): Peak[] => {
      if (detector.method === 'matched') return matchedPeaks(detector.filter, signals[index], readStart);
      return whitenedPeaks(
        filterAverages ? withAveraging(detector.filter) : detector.filter,
        signals,
        readStart,
      );
    };
    const isOwn = ({ onset }: Peak): boolean => onset >= start / layout.rateHz && onset < end / layout.rateHz;
    return detectors.map((detector, index) => peaksOf(detector, index).filter(isOwn));
  },
});

export default spikeScan;

/** Each detector's peaks over the whole recording, in time order. The detectors are all of one method. */
export async function scan(
  recording: Recording,
  layout: EegLayout,
  detectors: Detector[],
  context: JobContext,
): Promise<Peak[][]> {
  const seconds = Math.max(SHORTEST_BLOCK_SECONDS, BLOCK_VALUES / layout.names.length / layout.rateHz);
  const blocks = blocksOf(recording.segments, layout.rateHz, seconds, MARGIN_SECONDS);
  const inputs = blocks.map((block) => ({ layout, detectors, block }));
  const parts: Peak[][][] = [];
  for await (const part of context.mapBlocks(spikeScan, recording, inputs)) {
    context.progress(parts.push(part) / blocks.length);
  }
  return detectors.map((_, index) => parts.flatMap((part) => part[index]));
}
