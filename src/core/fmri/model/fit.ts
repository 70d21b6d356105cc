import type { JobContext } from '../../analysis.ts';
import type { Span } from '../../eeg/events.ts';
import { InputError } from '../../errors.ts';
import { mean, sum } from '../../stats/descriptive.ts';
import type { PreparedRun } from '../prepare/prepare-run.ts';
import type { Point } from '../../space/affine.ts';
import { evenlySpaced, type Grid, voxelCount } from '../../space/grid.ts';
import type { DesignColumn } from './confounds.ts';
import { combineRuns, effectsOfCondition, fStatistic, tStatistic } from './contrasts.ts';
import { type Condition, conditionColumns, driftColumns } from './design.ts';
import { designRun, fitRun, shareBeyondDrifts, type RunDesign } from './run-model.ts';
import { estimateFwhm, reselCounts } from './smoothness.ts';

export interface ModelRun {
  name: string;
  trSeconds: number;
  prepared: PreparedRun;
  confounds: DesignColumn[];
}

/** Images here and in `Fit` have a value for each voxel of the mask. */
export interface FittedCondition {
  name: string;
  /** For each run, in seconds from its first volume. */
  spans: Span[][];
  f: Float32Array;
  t: Float32Array;
  /** The fitted response, in percent of the voxel's mean, is the sum of each coefficient times its curve. */
  coefficients: Float32Array[];
  curves: Float64Array[];
  stepSeconds: number;
  /** Of the coefficients, for noise of 1%. */
  covariance: number[][];
}

export interface Fit {
  grid: Grid;
  voxels: Int32Array;
  errorDf: number;
  fwhmVoxels: Point;
  resels: number[];
  noisePercent: Float32Array;
  conditions: FittedCondition[];
  /** F over all conditions together; null when there is only one. */
  jointF: Float32Array | null;
  designs: { columns: DesignColumn[]; driftCount: number; lag1: number }[];
  warnings: string[];
  /** 1 for each voxel that lies in the brain; without it, all do. */
  inBrain?: Uint8Array;
  /** What the same events give at other times, for the tests that allow it. */
  chance?: ChancePeaks[];
}

/** The highest value in the brain of each refit of one test. */
export interface ChancePeaks {
  /** The conditions tested together. */
  tested: string[];
  peaks: Record<'F' | 'T+' | 'T-', Float32Array>;
}

const RESIDUAL_IMAGES = 64;
/** Of a response's variance. Short events keep about nine tenths. */
const LEAST_SHARE_BEYOND_DRIFTS = 1 / 3;

/** The general linear model of one or several runs on one grid, each with its own columns and noise. */
export function fitModel(
  runs: ModelRun[],
  conditions: Condition[],
  highPassSeconds: number,
  context: JobContext,
): Fit {
  const timings = runs.map(({ prepared, trSeconds }) => ({ scans: prepared.scans, trSeconds }));
  const modelled = conditions.map((condition) => ({ ...condition, ...conditionColumns(condition, timings) }));
  const designs = runs.map(({ name, confounds, prepared }, run) =>
    designRun(
      name,
      prepared.scans,
      driftColumns(timings[run], highPassSeconds),
      confounds,
      modelled.map((each) => ({ name: each.name, columns: each.runs[run] })),
    ),
  );
  const { estimable, warnings } = estimableConditions(modelled, designs);

  const { grid } = runs[0].prepared;
  const { voxels, places } = commonMask(runs);
  const scans = sum(timings.map((timing) => timing.scans));
  const fits = runs.map(({ prepared }, run) => {
    context.progress(run / runs.length, 'Fitting the model');
    const series = { signal: prepared.signal, width: prepared.voxels.length, columns: places[run] };
    return fitRun(
      series,
      designs[run],
      evenlySpaced(prepared.scans, Math.ceil((RESIDUAL_IMAGES * prepared.scans) / scans)),
    );
  });
  const perVoxel = (value: (voxel: number) => number): Float32Array =>
    new Float32Array(voxels.length).map((_, voxel) => value(voxel));
  const errorDf = sum(designs.map((design) => design.errorDf));
  const squares = perVoxel((voxel) => sum(fits.map((fit) => fit.residualSquares[voxel])));
  const variances = squares.map((value) => value / errorDf);
  const toPercent = perVoxel(
    (voxel) => 100 / mean(runs.map(({ prepared }, run) => prepared.levels[places[run][voxel]])),
  );

  const fwhmVoxels = estimateFwhm(
    grid,
    voxels,
    fits.flatMap((fit) => fit.residuals),
    squares,
    scans,
  );
  if (!fwhmVoxels.every(Number.isFinite)) {
    throw new InputError(
      `The brain in ${runs[0].name} is nowhere two voxels thick, so clusters cannot be tested.`,
    );
  }
  const all = combineRuns(
    estimable.map(({ name }) => name),
    designs,
    fits,
  );
  return {
    grid,
    voxels,
    errorDf,
    fwhmVoxels,
    resels: reselCounts(grid, voxels, fwhmVoxels),
    noisePercent: perVoxel((voxel) => toPercent[voxel] * Math.sqrt(variances[voxel])),
    conditions: estimable.map(({ name, spans, curves, stepSeconds }, index) => {
      const effects = effectsOfCondition(all, index);
      return {
        name,
        spans,
        curves,
        stepSeconds,
        f: fStatistic(effects, variances),
        t: tStatistic(effects, variances),
        coefficients: effects.coefficients.map((image) =>
          perVoxel((voxel) => toPercent[voxel] * image[voxel]),
        ),
        covariance: effects.covariance.to2DArray(),
      };
    }),
    jointF: estimable.length > 1 ? fStatistic(all, variances) : null,
    designs: designs.map(({ effects, confounds, slow }, run) => ({
      columns: [...effects, ...confounds],
      driftCount: slow.length - 1,
      lag1: fits[run].lag1,
    })),
    warnings: [
      ...warnings,
      ...estimable.flatMap(({ name }) => slownessWarning(name, designs, highPassSeconds)),
    ],
  };
}

function estimableConditions<T extends Condition>(
  conditions: T[],
  designs: RunDesign[],
): { estimable: T[]; warnings: string[] } {
  const estimable = conditions.filter(({ name }) =>
    designs.some(({ effects }) => effects.some(({ group }) => group === name)),
  );
  const warnings = conditions
    .filter((condition) => !estimable.includes(condition))
    .map(
      ({ name }) =>
        `The condition “${name}” cannot be estimated: its events come too late in the run, or repeat those of other conditions.`,
    );
  if (estimable.length === 0) throw new InputError(warnings.join(' '));
  return { estimable, warnings };
}

/** Long blocks, or one long seizure, change as slowly as the scanner drifts. */
function slownessWarning(name: string, designs: RunDesign[], highPassSeconds: number): string[] {
  const share = Math.max(...designs.map((design) => shareBeyondDrifts(design, name)));
  if (share >= LEAST_SHARE_BEYOND_DRIFTS) return [];
  return [
    `The condition “${name}” changes so slowly that the high-pass filter (${highPassSeconds} s) takes ${Math.round(100 * (1 - share))}% of its response. Set a longer cut-off, about twice the time from one block to the next.`,
  ];
}

/** The voxels in every run's mask, and where each run keeps them. */
export function commonMask(runs: ModelRun[]): { voxels: Int32Array; places: Int32Array[] } {
  const counts = new Uint16Array(voxelCount(runs[0].prepared.grid));
  for (const { prepared } of runs) for (const voxel of prepared.voxels) counts[voxel]++;
  const places = runs.map(({ prepared: { voxels } }) =>
    voxels.map((_, place) => place).filter((place) => counts[voxels[place]] === runs.length),
  );
  if (places[0].length === 0)
    throw new InputError(
      `${runs.map(({ name }) => name).join(' and ')} have no part of the brain in common.`,
    );
  return { voxels: places[0].map((place) => runs[0].prepared.voxels[place]), places };
}
