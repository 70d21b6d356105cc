import type { JobContext } from '../analysis.ts';
import { blocksOf } from '../eeg/blocks.ts';
import type { Span } from '../eeg/events.ts';
import { type Recording, sampleRange } from '../eeg/recording.ts';
import burstScan, { type BurstScan } from './burst-scan.task.ts';
import { BURST_RATE_HZ } from './stockwell.ts';
import { joined, type BurstTally } from './tally.ts';

/** Every run above the threshold that is long enough, each moment counted once, and all points above it. */
export async function findBursts(
  recording: Recording,
  settings: Omit<BurstScan, 'block' | 'leftOut'>,
  artefacts: readonly Span[],
  context: JobContext,
  blockSeconds = 120,
): Promise<{ tallies: BurstTally[]; points: number }> {
  const holes = artefacts.map((span) => sampleRange(span, BURST_RATE_HZ));
  const scans = blocksOf(recording.segments, BURST_RATE_HZ, blockSeconds).map((block) => ({
    ...settings,
    block,
    leftOut: holes.filter(({ start, end }) => start < block.end && end > block.start),
  }));
  const isLongEnough = ({ start, end }: BurstTally): boolean => end - start >= settings.shortestSamples;

  const tallies: BurstTally[] = [];
  let pending: BurstTally[] = [];
  let [points, done] = [0, 0];
  for await (const found of context.mapBlocks(burstScan, recording, scans)) {
    const { block } = scans[done++];
    points += found.points;
    const goesOn = scans[done]?.block.start === block.end;
    const isOpen = ({ end }: BurstTally): boolean => goesOn && end === block.end;
    const candidates = continued(pending, found.tallies, block.start);
    const groups = overlapping(candidates.filter((tally) => isLongEnough(tally) || isOpen(tally)));
    pending = groups.at(-1)?.some(isOpen) ? groups.pop()! : [];
    for (const group of groups) tallies.push(...largestOf(group));
    context.progress(done / scans.length, 'Finding bursts');
  }
  return { tallies, points };
}

/** Both lists, with each tally that ends at the edge joined to the one of its channel that starts there. */
function continued(earlier: readonly BurstTally[], later: readonly BurstTally[], edge: number): BurstTally[] {
  const all = [...earlier];
  for (const tally of later) {
    const isStartOfIt = ({ channel, end }: BurstTally): boolean => channel === tally.channel && end === edge;
    const first = tally.start === edge ? earlier.findIndex(isStartOfIt) : -1;
    if (first >= 0) all[first] = joined(earlier[first], tally);
    else all.push(tally);
  }
  return all;
}

/** Groups in order of time, such that no two groups overlap. */
function overlapping(tallies: BurstTally[]): BurstTally[][] {
  const groups: BurstTally[][] = [];
  let end = -Infinity;
  for (const tally of tallies.sort((a, b) => a.start - b.start || a.channel - b.channel)) {
    if (tally.start >= end) groups.push([]);
    groups.at(-1)!.push(tally);
    end = Math.max(end, tally.end);
  }
  return groups;
}

/** Where electrodes see a burst at the same time, the one with most time-frequency points stands for it. */
function largestOf(group: BurstTally[]): BurstTally[] {
  const kept: BurstTally[] = [];
  for (const tally of group.sort((a, b) => b.points - a.points)) {
    if (kept.every(({ start, end }) => end <= tally.start || start >= tally.end)) kept.push(tally);
  }
  return kept.sort((a, b) => a.start - b.start);
}
