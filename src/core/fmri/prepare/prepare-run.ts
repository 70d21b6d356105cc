import { type JobContext, stage } from '../../analysis.ts';
import { InputError } from '../../errors.ts';
import { release } from '../../release.ts';
import { mean } from '../../stats/descriptive.ts';
import type { Movement } from '../../space/affine.ts';
import { type Grid, type Image } from '../../space/grid.ts';
import { smoother } from '../../space/smooth.ts';
import { realign, type VolumeSeries } from './realign.ts';
import { correctSliceTiming, type SliceTimes } from './slice-timing.ts';

/** All that the model needs of a run. It does not depend on the events, so it is kept between fits. */
export interface PreparedRun {
  grid: Grid;
  scans: number;
  /** Null when realignment was skipped. */
  motion: Movement[] | null;
  /** The mean before smoothing, over the whole grid. */
  meanImage: Float32Array;
  /** The voxels of the brain mask, ascending. */
  voxels: Int32Array;
  /** Each one's mean, on a scale where the run's global signal is 100. */
  levels: Float32Array;
  /** Each one's departure from its mean, scan after scan. */
  signal: Float32Array;
}

export interface PreparationSteps {
  trSeconds: number;
  /** What to realign to; null skips realignment. */
  reference: Image | null;
  sliceTimes: SliceTimes | null;
  smoothMm: number;
}

const GRAND_MEAN = 100;
/** SPM's rules: the head is what exceeds an eighth of the mean, the brain what exceeds 0.8 of the head's mean. */
const HEAD_SHARE = 1 / 8;
const BRAIN_SHARE = 0.8;

/** Works in the series' own volumes and uses them up, so a run is held in memory once. */
export async function prepareRun(
  series: VolumeSeries,
  steps: PreparationSteps,
  context: JobContext,
): Promise<PreparedRun> {
  const { reference, sliceTimes, smoothMm } = steps;
  const { volumes } = series;
  const grid = reference?.grid ?? series.grid;
  const motion = reference && (await realign(series, reference, stage(context, 0, 0.7)));
  if (sliceTimes) correctSliceTiming(series, sliceTimes, steps.trSeconds, stage(context, 0.7, 0.85));

  const meanImage = new Float32Array(volumes[0].length);
  const inBrain = new Uint8Array(meanImage.length).fill(1);
  const smooth = smoother(grid, smoothMm);
  const globals = volumes.map((volume, scan) => {
    context.progress(0.85 + (0.15 * scan) / volumes.length, 'Smoothing');
    accumulate(meanImage, volume, 1 / volumes.length);
    if (smoothMm > 0) smooth(volume);
    const global = globalSignal(volume);
    if (!(global > 0)) throw new InputError(`Volume ${scan + 1} of ${series.name} is blank.`);
    dropBelow(inBrain, volume, BRAIN_SHARE * global);
    return global;
  });
  const varies = (voxel: number): boolean => volumes.some((volume) => volume[voxel] !== volumes[0][voxel]);
  const voxels = Int32Array.from(inBrain.keys().filter((voxel) => inBrain[voxel] === 1 && varies(voxel)));
  if (voxels.length === 0) {
    throw new InputError(`${series.name} has no voxel that is bright in every volume and changes over time.`);
  }
  const scale = GRAND_MEAN / mean(globals);
  return { grid, scans: volumes.length, motion, meanImage, voxels, ...brainSignal(volumes, voxels, scale) };
}

function accumulate(totals: Float32Array, volume: Float32Array, weight: number): void {
  for (let voxel = 0; voxel < volume.length; voxel++) totals[voxel] += weight * volume[voxel];
}

function dropBelow(mask: Uint8Array, volume: Float32Array, least: number): void {
  for (let voxel = 0; voxel < volume.length; voxel++) mask[voxel] &= Number(volume[voxel] > least);
}

function globalSignal(volume: Float32Array): number {
  const least = HEAD_SHARE * mean(volume);
  let total = 0;
  let count = 0;
  for (let voxel = 0; voxel < volume.length; voxel++) {
    if (volume[voxel] <= least) continue;
    total += volume[voxel];
    count++;
  }
  return total / count;
}

/** Taking the mean out leaves single precision enough for the sums of squares. */
function brainSignal(
  volumes: Float32Array[],
  voxels: Int32Array,
  scale: number,
): Pick<PreparedRun, 'levels' | 'signal'> {
  const means = new Float64Array(voxels.length);
  for (const volume of volumes) {
    for (let i = 0; i < voxels.length; i++) means[i] += volume[voxels[i]] / volumes.length;
  }
  const signal = new Float32Array(volumes.length * voxels.length);
  volumes.forEach((volume, scan) => {
    const start = scan * voxels.length;
    for (let i = 0; i < voxels.length; i++) signal[start + i] = scale * (volume[voxels[i]] - means[i]);
    release(volume);
  });
  return { levels: Float32Array.from(means, (level) => scale * level), signal };
}
