/** Takes runs from their files to what the model needs. */
import { type JobContext, stage } from '../../../core/analysis.ts';
import { InputError } from '../../../core/errors.ts';
import type { PreparationParameters } from '../../../core/fmri/parameters.ts';
import { type PreparedRun, prepareRun } from '../../../core/fmri/prepare/prepare-run.ts';
import { type SliceTimes, timesInOrder } from '../../../core/fmri/prepare/slice-timing.ts';
import { FMRI_VERSION } from '../../../core/fmri/result.ts';
import { sameGrid } from '../../../core/space/grid.ts';
import { type BoldRun, headerSliceTimes, requireSameShape, volumesOf } from '../../frame/images/bold-run.ts';
import type { ImageFile } from '../../frame/files/image-files.ts';
import { keptOr, stampOf } from './kept-work.ts';

/** A run with its timing settled; `scans` counts those left after the `dropped`. */
export interface PlannedRun {
  name: string;
  bold: BoldRun;
  scans: number;
  dropped: number;
  trSeconds: number;
  sliceTimes: SliceTimes | null;
  warnings: string[];
}

const FEWEST_VOLUMES = 16;

export function planRun(
  bold: BoldRun,
  givenTr: number | null,
  dropped: number,
  parameters: PreparationParameters,
): PlannedRun {
  const { name } = bold;
  const scans = bold.scans - dropped;
  if (scans < FEWEST_VOLUMES) {
    const held = bold.scans === 1 ? 'a single volume' : `${Math.max(0, scans)} volumes to analyse`;
    throw new InputError(`${name} has ${held}; a BOLD run needs at least ${FEWEST_VOLUMES}.`);
  }
  const trSeconds = givenTr ?? bold.trSeconds;
  if (!trSeconds)
    throw new InputError(`${name} does not give its repetition time (TR). Give it, or add a BIDS sidecar.`);
  const warnings = [...bold.warnings];
  if (bold.trSeconds && Math.abs(trSeconds / bold.trSeconds - 1) > 1e-3) {
    warnings.push(`${name} gives a TR of ${bold.trSeconds} s; ${trSeconds} s is used, as you set it.`);
  }
  const sliceTimes = parameters.sliceTiming
    ? sliceTimesOf(bold, trSeconds, parameters.sliceOrder, warnings)
    : null;
  return { name, bold, scans, dropped, trSeconds, sliceTimes, warnings };
}

function sliceTimesOf(
  bold: BoldRun,
  trSeconds: number,
  order: PreparationParameters['sliceOrder'],
  warnings: string[],
): SliceTimes | null {
  const { axis } = bold.images[0].slices;
  if (order !== 'from-file') return { axis, seconds: timesInOrder(order, bold.grid.shape[axis], trSeconds) };
  const skip = (reason: string): null => {
    warnings.push(
      `${bold.name} ${reason}, so slice timing is not corrected. Set the slice order if you know it.`,
    );
    return null;
  };
  const times = bold.sliceTimes ?? headerSliceTimes(bold.images[0], trSeconds);
  if (!times) return skip('gives no slice times');
  const slices = bold.grid.shape[times.axis];
  if (times.seconds.length !== slices)
    return skip(`has ${slices} slices but ${times.seconds.length} slice times`);
  return times.seconds.some((time) => time > trSeconds) ? skip('has slice times longer than its TR') : times;
}

export function requireOneGrid([first, ...others]: PlannedRun[], parameters: PreparationParameters): void {
  for (const other of others) {
    requireSameShape(first.bold, other.bold);
    if (!parameters.realign && !sameGrid(first.bold.grid, other.bold.grid)) {
      throw new InputError(
        `${first.name} and ${other.name} lie in different places, so they need realignment.`,
      );
    }
  }
}

function stampOfImages(images: readonly ImageFile[]): unknown {
  return [stampOf(images.map(({ dataPath }) => dataPath)), images[0].grid];
}

export function recipeOf(
  run: PlannedRun,
  first: PlannedRun,
  { realign, smooth }: PreparationParameters,
): unknown {
  const sources = [run, first].map(({ bold, dropped }) => [stampOfImages(bold.images), dropped]);
  return [FMRI_VERSION, sources, run.trSeconds, run.sliceTimes, realign, smooth];
}

/** Every run is realigned to the first volume of `first`. */
export function preprocessRun(
  run: PlannedRun,
  first: PlannedRun,
  parameters: PreparationParameters,
  keepAs: string | null,
  context: JobContext,
): Promise<PreparedRun> {
  return keptOr(keepAs, recipeOf(run, first, parameters), async () => {
    const volumes: Float32Array[] = [];
    for await (const volume of volumesOf(run.bold, run.dropped)) {
      context.progress((0.15 * volumes.push(volume)) / run.scans, 'Reading the images');
    }
    const reference = parameters.realign
      ? { grid: first.bold.grid, values: run === first ? volumes[0] : await firstVolumeOf(first) }
      : null;
    const steps = {
      trSeconds: run.trSeconds,
      reference,
      sliceTimes: run.sliceTimes,
      smoothMm: parameters.smooth,
    };
    return prepareRun({ name: run.name, grid: run.bold.grid, volumes }, steps, stage(context, 0.15, 1));
  });
}

async function firstVolumeOf({ bold, dropped }: PlannedRun): Promise<Float32Array> {
  const volumes = volumesOf(bold, dropped);
  const { value } = await volumes.next();
  await volumes.return(undefined);
  return value;
}
