/** Muscle: sustained power above the EEG's rhythms, which neighbouring electrodes do not share. */
import type { SampleRange } from '../dsp/runs.ts';
import type { EegBlock } from '../eeg/eeg-block.ts';
import { FRAME_RATE_HZ, type Frames, joined, products, type Stretch, type Track } from './frames.ts';
import type { Sites } from './sites.ts';

/** Root mean square in the muscle band. Relaxed EEG has 0.3 to 2 µV there, and chewing 10 to 40. */
const LEAST_UV = 4;
/** Three frames in a row outlast any one spike, and the ringing that the filter adds to it is far weaker. */
const WINDOW = { frames: 3, leastOfPeak: 0.02 };
/** Of the power above 7 Hz, and of that below. The harmonics of discharges and of fast rhythms stay under these. */
const LEAST_SHARE = { ofQuick: 0.15, ofSlow: 0.015 };
/** The average reference carries 1 ÷ n² of each channel's power into all; more, as neighbours fire together. */
const LEAK_ALLOWANCE = 2;
/** A polyspike has a field: this correlation with this many channels, at the distance of the 10-20 system, and more power in them than the average reference lends. */
const SHARED = {
  correlation: 0.85,
  neighbours: 2,
  radians: 0.5,
  leastPower: 0.1,
  mostFrames: 2 * FRAME_RATE_HZ,
};
/** The pauses in chewing. */
const GAP_FRAMES = 0.75 * FRAME_RATE_HZ;

export function findMuscle(eeg: EegBlock, frames: Frames, sites: Sites): Stretch[] {
  const least = leastPower(frames, eeg.layout.averaged);
  return frames.fast.flatMap((_, channel) => {
    const neighbours = sites.neighbours(channel, SHARED.radians);
    const own = busyRuns(frames, channel, least).filter(
      (run) => neighbours.filter((other) => isShared(frames, channel, other, run)).length < SHARED.neighbours,
    );
    return joined(own, GAP_FRAMES).map(({ start, end }) => ({ start: start - 1, end: end + 1, channel }));
  });
}

function leastPower({ fast, count }: Frames, averaged: boolean): Track {
  const least = new Float32Array(count).fill(LEAST_UV ** 2);
  const leak = LEAK_ALLOWANCE / fast.length ** 2;
  for (const power of averaged ? fast : []) {
    for (let frame = 0; frame < count; frame++) least[frame] += leak * power[frame];
  }
  return least;
}

function busyRuns(frames: Frames, channel: number, least: Track): SampleRange[] {
  const [fast, quick, slow] = [frames.fast[channel], frames.quick[channel], frames.slow[channel]];
  const runs: SampleRange[] = [];
  for (let start = 0; start + WINDOW.frames <= frames.count; start++) {
    if (fast[start] <= least[start]) continue;
    const end = start + WINDOW.frames;
    let weakest = Infinity;
    let fastSum = 0;
    let quickSum = 0;
    let slowSum = 0;
    for (let frame = start; frame < end; frame++) {
      weakest = Math.min(weakest, fast[frame] > least[frame] ? fast[frame] : 0);
      fastSum += fast[frame];
      quickSum += quick[frame];
      slowSum += slow[frame] * slow[frame];
    }
    const dominates = fastSum > LEAST_SHARE.ofQuick * quickSum && fastSum > LEAST_SHARE.ofSlow * slowSum;
    if (weakest <= WINDOW.leastOfPeak * fastSum || !dominates) continue;
    const last = runs.at(-1);
    if (last && last.end >= start) last.end = end;
    else runs.push({ start, end });
  }
  return runs;
}

/** Only a short run is asked: no discharge keeps up such frequencies for long. */
function isShared(frames: Frames, own: number, other: number, run: SampleRange): boolean {
  if (run.end - run.start > SHARED.mostFrames) return false;
  const { aa, bb, ab } = products(frames.inMuscleBand[own], frames.inMuscleBand[other], frames, run);
  return ab * ab > SHARED.correlation ** 2 * aa * bb && bb > SHARED.leastPower * aa;
}
