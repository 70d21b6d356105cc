import type { JobContext } from '../../analysis.ts';
import { FftBatch } from '../../dsp/fft.ts';
import { SAMPLED_SHARE } from '../basis.ts';
import { indicesOf, voxelCount } from '../../space/grid.ts';
import type { VolumeSeries } from './realign.ts';

/** When each slice along `axis` was acquired, in seconds from the start of its volume. */
export interface SliceTimes {
  axis: number;
  seconds: number[];
}

export const SLICE_ORDERS = ['ascending', 'descending', 'odd-first', 'even-first'] as const;

const LANES = 4;
/** Voxels gathered at once: whole cache lines of each volume. */
const BLOCK = 64;

/** Evenly spaced times. The interleaved orders ascend, and count slices from 1. */
export function timesInOrder(
  order: (typeof SLICE_ORDERS)[number],
  slices: number,
  trSeconds: number,
): number[] {
  const turn = {
    ascending: (slice: number) => slice,
    descending: (slice: number) => slices - 1 - slice,
    'odd-first': (slice: number) => (slice >> 1) + (slice % 2 === 0 ? 0 : Math.ceil(slices / 2)),
    'even-first': (slice: number) => (slice >> 1) + (slice % 2 === 1 ? 0 : Math.floor(slices / 2)),
  }[order];
  return Array.from({ length: slices }, (_, slice) => (turn(slice) * trSeconds) / slices);
}

/** Shifts every voxel's series, in place, to the moment of each volume at which the design is sampled. */
export function correctSliceTiming(
  { grid, volumes }: VolumeSeries,
  times: SliceTimes,
  trSeconds: number,
  context: JobContext,
): void {
  const slices = times.seconds.map((): number[] => []);
  for (let voxel = 0; voxel < voxelCount(grid); voxel++)
    slices[indicesOf(grid, voxel)[times.axis]].push(voxel);
  const size = 2 ** (Math.floor(Math.log2(volumes.length)) + 1);
  const batch = new FftBatch(size, size + 2);
  const block = new Float32Array(BLOCK * volumes.length);
  slices.forEach((voxels, slice) => {
    context.progress(slice / slices.length, 'Correcting slice timing');
    const shiftVolumes = SAMPLED_SHARE - times.seconds[slice] / trSeconds;
    for (let bin = 0; bin <= size / 2; bin++) {
      const phase = (2 * Math.PI * bin * shiftVolumes) / size;
      batch.weights.set([Math.cos(phase), bin === size / 2 ? 0 : Math.sin(phase)], 2 * bin);
    }
    for (let first = 0; first < voxels.length; first += BLOCK) {
      shiftVoxels(volumes, Int32Array.from(voxels.slice(first, first + BLOCK)), block, batch, size);
    }
  });
}

/** `block` holds the voxels four at a time, in the transform's own layout. */
function shiftVoxels(
  volumes: Float32Array[],
  voxels: Int32Array,
  block: Float32Array,
  batch: FftBatch,
  size: number,
): void {
  const length = LANES * volumes.length;
  const places = voxels.map((_, i) => (i >> 2) * length + (i & 3));
  volumes.forEach((volume, scan) => {
    for (let i = 0; i < voxels.length; i++) block[places[i] + LANES * scan] = volume[voxels[i]];
  });
  const { frames } = batch;
  for (let start = 0; start < (voxels.length / LANES) * length; start += length) {
    frames.set(block.subarray(start, start + length));
    // A ramp from the last value back to the first hides the wrap-around of the transform.
    for (let lane = 0; lane < LANES; lane++) {
      let value = frames[length - LANES + lane];
      const step = (frames[lane] - value) / Math.max(1, size - volumes.length - 1);
      for (let at = length + lane; at < LANES * size; at += LANES, value += step) frames[at] = value;
    }
    block.set(new Float32Array(frames.buffer, batch.filter(), length), start);
  }
  volumes.forEach((volume, scan) => {
    for (let i = 0; i < voxels.length; i++) volume[voxels[i]] = block[places[i] + LANES * scan];
  });
}
