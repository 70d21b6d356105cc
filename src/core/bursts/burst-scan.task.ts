import type { BlockTask } from '../analysis.ts';
import { type SampleRange, runsAbove } from '../dsp/runs.ts';
import { allChannels } from '../eeg/recording.ts';
import { FREQUENCY_COUNT, type StockwellWindow } from './stockwell.ts';
import { type BurstTally, tallyOf } from './tally.ts';
import { type Preparation, preparedEeg, whitenedWindow } from './whitened.ts';

export interface BurstScan {
  block: SampleRange;
  preparation: Preparation;
  /** The channels searched for events. */
  leads: number[];
  threshold: number;
  shortestSamples: number;
  /** The artefacts that reach into the block. */
  leftOut: SampleRange[];
}

/** For each row of an image, its runs above the threshold. */
type Cells = SampleRange[][];

function blank(image: readonly Float32Array[], { block, leftOut }: BurstScan): void {
  for (const { start, end } of leftOut) {
    for (const row of image) row.fill(0, Math.max(0, start - block.start), end - block.start);
  }
}

/** The union of several lists of runs. */
function unionOf(lists: readonly SampleRange[][]): SampleRange[] {
  const union: SampleRange[] = [];
  for (const { start, end } of lists.flat().sort((a, b) => a.start - b.start)) {
    const last = union.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else union.push({ start, end });
  }
  return union;
}

/** Fills `counts`, inside the runs, with how many channels are above the threshold in one row. */
function countChannels(
  window: StockwellWindow,
  channels: readonly number[],
  row: number,
  runs: readonly SampleRange[],
  threshold: number,
  counts: Uint8Array,
): void {
  counts.fill(0);
  for (const { start, end } of runs) {
    for (const channel of channels) {
      const powers = window.row(channel, row, start, end);
      for (let i = 0; i < powers.length; i++) counts[start + i] += Number(powers[i] > threshold);
    }
  }
}

/** Every run of a row lies inside one tally, and both are in order. */
function addShared(tallies: readonly BurstTally[], runs: readonly SampleRange[], counts: Uint8Array): void {
  let owner = 0;
  for (const { start, end } of runs) {
    while (tallies[owner].end < end) owner++;
    let shared = 0;
    for (let i = start; i < end; i++) shared += counts[i];
    tallies[owner].sharedPoints += shared;
  }
}

const burstScan: BlockTask<BurstScan, { tallies: BurstTally[]; points: number }> = {
  name: 'burst-scan',
  run(scan, recording) {
    const { block, threshold } = scan;
    const eeg = preparedEeg(recording, scan.preparation);
    const channels = allChannels(eeg);
    const window = whitenedWindow(eeg, channels, block.start, block.end);

    const leads = scan.leads.map((channel) => {
      const image = window.image(channel);
      blank(image, scan);
      const cells: Cells = image.map((row) => runsAbove(row, threshold));
      return { cells, tallies: unionOf(cells).map((run) => tallyOf(image, run, channel, threshold)) };
    });

    const counts = new Uint8Array(window.length);
    for (let row = 0; row < FREQUENCY_COUNT; row++) {
      countChannels(window, channels, row, unionOf(leads.map(({ cells }) => cells[row])), threshold, counts);
      for (const { cells, tallies } of leads) addShared(tallies, cells[row], counts);
    }

    const all = leads.flatMap(({ tallies }) => tallies);
    // A short run at an edge may yet turn out to be part of a long one.
    const tallies = all
      .filter(({ start, end }) => end - start >= scan.shortestSamples || start === 0 || end === window.length)
      .map((tally) => ({ ...tally, start: tally.start + block.start, end: tally.end + block.start }));
    return { tallies, points: all.reduce((total, { points }) => total + points, 0) };
  },
};

export default burstScan;
