import { type JobContext, stage } from '../../analysis.ts';
import { release } from '../../release.ts';
import { type Affine, compose, IDENTITY, invert, type Movement, movementOf } from '../../space/affine.ts';
import { evenlySpaced, type Grid, type Image } from '../../space/grid.ts';
import { coveredSpans, reslice } from '../../space/splines.ts';
import { inBatches } from '../../stats/sampling.ts';
import headPose from './head-pose.task.ts';
import resliceVolumes from './reslice.task.ts';
import { edgeMarginMm, fitRigid, type RealignmentTemplate, templateOf } from './rigid-fit.ts';

export interface VolumeSeries {
  name: string;
  grid: Grid;
  volumes: Float32Array[];
}

/** Fixed, so that the result does not depend on the number of threads. */
const BATCH_VOLUMES = 8;
/** The mean of this many volumes is as good a template as the mean of all. */
const TEMPLATE_VOLUMES = 24;

/**
 * Realigns a run to its own mean and reslices it, in place, onto `reference`: the first volume of the first run.
 * Returns each volume's movement from the run's first.
 */
export async function realign(
  series: VolumeSeries,
  reference: Image,
  context: JobContext,
): Promise<Movement[]> {
  const { name, grid, volumes } = series;
  const first = { grid, values: volumes[0] };
  const marginMm = edgeMarginMm(reference.values, volumes);
  const template = templateOf(meanImage(series, templateOf(first, marginMm)), marginMm);
  const poses = await estimatePoses(series, template, stage(context, 0, 0.5, 'Estimating motion'));
  const fromFirst = poses.map((pose) => compose(invert(poses[0]), pose));
  const toReference =
    reference.values === first.values ? IDENTITY : fitRigid(templateOf(reference, marginMm), first, name);
  const maps = fromFirst.map((pose) =>
    compose(invert(compose(toReference, pose, grid.affine)), reference.grid.affine),
  );
  await resliceAll(series, maps, stage(context, 0.5, 1, 'Reslicing'));
  return fromFirst.map(movementOf);
}

/** The mean of some volumes fitted to the first; each voxel averages those that cover it. */
function meanImage({ name, grid, volumes }: VolumeSeries, template: RealignmentTemplate): Image {
  const totals = new Float32Array(volumes[0].length);
  const counts = new Uint8Array(totals.length);
  for (const index of evenlySpaced(volumes.length, TEMPLATE_VOLUMES)) {
    const pose = fitRigid(template, { grid, values: volumes[index] }, `Volume ${index + 1} of ${name}`);
    const toVoxels = compose(invert(compose(pose, grid.affine)), grid.affine);
    const moved = reslice(volumes[index], grid, toVoxels, coveredSpans(grid, [toVoxels]));
    for (let voxel = 0; voxel < totals.length; voxel++) {
      totals[voxel] += moved[voxel];
      if (moved[voxel] !== 0) counts[voxel]++;
    }
  }
  return { grid, values: totals.map((total, voxel) => total / Math.max(1, counts[voxel])) };
}

async function estimatePoses(
  { name, grid, volumes }: VolumeSeries,
  template: RealignmentTemplate,
  context: JobContext,
): Promise<Affine[]> {
  const named = volumes.map((values, index) => ({ name: `Volume ${index + 1} of ${name}`, values }));
  const poses: Affine[] = [];
  for await (const found of context.map(
    headPose,
    inBatches(named, BATCH_VOLUMES).map((batch) => ({ template, grid, volumes: batch })),
  )) {
    context.progress(poses.push(...found) / volumes.length);
  }
  return poses;
}

async function resliceAll(
  { grid, volumes }: VolumeSeries,
  maps: Affine[],
  context: JobContext,
): Promise<void> {
  const spans = coveredSpans(grid, maps);
  const moves = volumes.map((values, index) => ({ values, toVoxels: maps[index] }));
  let done = 0;
  for await (const moved of context.map(
    resliceVolumes,
    inBatches(moves, BATCH_VOLUMES).map((batch) => ({ grid, spans, volumes: batch })),
  )) {
    for (const values of moved) {
      volumes[done++].set(values);
      release(values);
    }
    context.progress(done / volumes.length);
  }
}
