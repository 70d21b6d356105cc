/**
 * Large swings without a field. Whatever the brain does shows at neighbouring electrodes too, however large it is,
 * so size alone never counts: a swing on one electrode is its own, and a patchwork on several is movement.
 */
import { type SampleRange, runsAbove } from '../dsp/runs.ts';
import type { EegBlock } from '../eeg/eeg-block.ts';
import { dot, sum } from '../stats/descriptive.ts';
import { FRAME_RATE_HZ, type Frames, joined, overlap, products, type Stretch, type Track } from './frames.ts';
import type { Sites } from './sites.ts';

/** A swing passes both this size and this multiple of the head's usual amplitude. */
const LEAST = { uv: 50, timesUsual: 5 };
const GAP_FRAMES = FRAME_RATE_HZ / 4;
/** Swings are judged in pieces, since an artefact may run into a seizure. */
const PIECE_FRAMES = 2 * FRAME_RATE_HZ;
const MARGIN_FRAMES = 2;
/** The share of a swing that its best neighbour follows. For the most focal spikes that is about 0.3. */
const MOST_FOLLOWED = 0.2;
const FEWEST_NEIGHBOURS = 2;
/** The muscle band holds about a third of a muscle's power, which is no swing. */
const MUSCLE_TIMES_BAND = 3;
const MOST_QUICK_SHARE = 0.2;
/**
 * Movement takes this many channels, and a field so rough that this share of its power is left when each channel's
 * neighbours are subtracted. Discharges, rhythmic delta and K-complexes leave under 0.5; unrelated channels 1.25.
 * It is then marked on every channel that passes this multiple of the usual amplitude.
 */
const MOVEMENT = { channels: 3, roughness: 0.75, timesUsual: 4, fewestFrames: FRAME_RATE_HZ / 2 };

export function findSwings(
  eeg: EegBlock,
  frames: Frames,
  sites: Sites,
): { electrode: Stretch[]; movement: Stretch[] } {
  const neighbours = frames.slow.map((_, channel) => sites.neighbours(channel));
  const swings = largeStretches(frames).filter(
    ({ channel }) => neighbours[channel].length >= FEWEST_NEIGHBOURS,
  );
  const lone = swings.filter((swing) => isIsolated(eeg, frames, neighbours[swing.channel], swing));
  const moving = crowdedRuns(swings, frames.count)
    .flatMap(piecesOf)
    .filter((piece) => isSlow(frames, piece))
    .filter((piece) => {
      const apart = new Set(lone.filter((swing) => overlap(swing, piece) > 0).map(({ channel }) => channel));
      return (
        apart.size >= MOVEMENT.channels || roughness(frames, sites, neighbours, piece) > MOVEMENT.roughness
      );
    });
  return {
    electrode: lone.filter(
      (swing) => !moving.some((piece) => 2 * overlap(swing, piece) > swing.end - swing.start),
    ),
    movement: moving.flatMap((piece) =>
      movedChannels(frames, piece).map((channel) => ({ ...piece, channel })),
    ),
  };
}

/** Multifocal spikes and polyspikes make a rough field too, but a movement has little between 7 Hz and muscle. */
function isSlow({ slow, quick, fast }: Frames, { start, end }: SampleRange): boolean {
  const total = (tracks: readonly Track[]): number =>
    sum(tracks.map((track) => sum(track.subarray(start, end))));
  const slowPower = sum(slow.map((track) => dot(track.subarray(start, end), track.subarray(start, end))));
  return total(quick) - MUSCLE_TIMES_BAND * total(fast) < MOST_QUICK_SHARE * slowPower;
}

function movedChannels({ slow, usualPower }: Frames, { start, end }: SampleRange): number[] {
  return [...slow.keys()].filter((channel) =>
    slow[channel].subarray(start, end).some((uv) => uv * uv > MOVEMENT.timesUsual ** 2 * usualPower),
  );
}

/** Where several channels swing at once. */
function crowdedRuns(swings: readonly Stretch[], count: number): SampleRange[] {
  const crowd = new Float32Array(count);
  for (const { start, end } of swings) {
    for (let frame = Math.max(0, start); frame < Math.min(count, end); frame++) crowd[frame]++;
  }
  return joined(runsAbove(crowd, MOVEMENT.channels - 1), GAP_FRAMES).filter(
    ({ start, end }) => end - start >= MOVEMENT.fewestFrames,
  );
}

function roughness(
  { slow }: Frames,
  sites: Sites,
  neighbours: readonly number[][],
  { start, end }: SampleRange,
): number {
  let [left, whole] = [0, 0];
  neighbours.forEach((others, channel) => {
    // A bipolar montage is itself a measure of roughness, and has no smooth field to compare with.
    if (others.length === 0 || sites.isPair(channel)) return;
    for (let frame = start; frame < end; frame++) {
      let around = 0;
      for (const other of others) around += slow[other][frame];
      left += (slow[channel][frame] - around / others.length) ** 2;
      whole += slow[channel][frame] ** 2;
    }
  });
  return left / whole;
}

function largeStretches({ slow, quick, fast, usualPower }: Frames): Stretch[] {
  const least = Math.max(LEAST.uv ** 2, LEAST.timesUsual ** 2 * usualPower);
  return slow.flatMap((track, channel) =>
    joined(largeRuns(track, quick[channel], fast[channel], least), GAP_FRAMES)
      .flatMap(piecesOf)
      .map(({ start, end }) => ({ start: start - MARGIN_FRAMES, end: end + MARGIN_FRAMES, channel })),
  );
}

function largeRuns(slow: Track, quick: Track, fast: Track, leastPower: number): SampleRange[] {
  const runs: SampleRange[] = [];
  for (let frame = 0; frame < slow.length; frame++) {
    const power = slow[frame] * slow[frame];
    if (power + quick[frame] <= leastPower) continue;
    if (power + Math.max(0, quick[frame] - MUSCLE_TIMES_BAND * fast[frame]) > leastPower)
      runs.push({ start: frame, end: frame + 1 });
  }
  return runs;
}

function piecesOf({ start, end }: SampleRange): SampleRange[] {
  const count = Math.ceil((end - start) / PIECE_FRAMES);
  const edge = (index: number): number => start + Math.round((index * (end - start)) / count);
  return Array.from({ length: count }, (_, index) => ({ start: edge(index), end: edge(index + 1) }));
}

function isIsolated(
  { signals, layout }: EegBlock,
  frames: Frames,
  neighbours: readonly number[],
  swing: Stretch,
): boolean {
  const { channel } = swing;
  // Against the average, every other channel follows a lone swing by this much the other way.
  const echo = layout.averaged ? -1 / (signals.length - 1) : 0;
  return neighbours.every((other) => {
    const { aa, ab } = products(signals[channel], signals[other], frames, swing);
    return Math.abs(ab / aa - echo) < MOST_FOLLOWED;
  });
}
