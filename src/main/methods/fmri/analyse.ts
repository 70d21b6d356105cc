import { type JobContext, stage } from '../../../core/analysis.ts';
import { type BrainAnatomy, inBrainAt } from '../../../core/anatomy/anatomy.ts';
import { withChance } from '../../../core/fmri/chance/chance.ts';
import type { EegEvent } from '../../../core/eeg/events.ts';
import { conditionsOf } from '../../../core/fmri/model/conditions.ts';
import {
  cardiacColumns,
  type DesignColumn,
  jerkColumns,
  LARGE_JERK_MM,
  motionColumns,
  stepsMm,
} from '../../../core/fmri/model/confounds.ts';
import { driftColumns } from '../../../core/fmri/model/design.ts';
import { type Fit, fitModel } from '../../../core/fmri/model/fit.ts';
import { noiseColumns } from '../../../core/fmri/model/noise-components.ts';
import type { PreparedRun } from '../../../core/fmri/prepare/prepare-run.ts';
import type { FmriParameters } from '../../../core/fmri/parameters.ts';
import type { FmriResult } from '../../../core/fmri/result.ts';
import type { Movement } from '../../../core/space/affine.ts';
import { voxelSizesMm } from '../../../core/space/grid.ts';
import { counted } from '../../../shared/format.ts';
import { openBoldRun } from '../../frame/images/bold-run.ts';
import { readConfounds, readMotion } from './confound-files.ts';
import { type AnatomyRequest, planAnatomy } from './preprocess-anatomy.ts';
import { type PlannedRun, planRun, preprocessRun, recipeOf, requireOneGrid } from './preprocess.ts';

export interface RunRequest {
  paths: string[];
  /** Null takes the files' own. */
  trSeconds: number | null;
  dropVolumes: number;
  motionFile: string | null;
  confoundsFile: string | null;
  /** Both in seconds from the first volume in the files, dropped or not. */
  events: EegEvent[];
  heartbeats: number[];
  /** Where its preprocessing is kept, if anywhere. */
  keepAs: string | null;
}

export interface FmriRequest extends AnatomyRequest {
  runs: RunRequest[];
  /** Conditions that were asked for by name. Any other label among the events is a condition too. */
  conditions: string[];
  parameters: FmriParameters;
}

type ModelledRun = PlannedRun &
  Pick<RunRequest, 'events' | 'heartbeats' | 'keepAs'> & {
    givenMotion: Movement[] | null;
    own: DesignColumn[];
  };

/** From files to maps. Every input is checked before the slow steps begin. */
export async function analyseFmri(request: FmriRequest, context: JobContext): Promise<FmriResult> {
  const { parameters } = request;
  const runs: ModelledRun[] = [];
  for (const run of request.runs) runs.push(await readRun(run, parameters));
  requireOneGrid(runs, parameters);
  const { conditions, leftOut, warnings } = conditionsOf(runs, request.conditions, parameters.pool);
  const { t1, make: makeAnatomy } = await planAnatomy(request, parameters.coregister);

  const ready = [];
  for (const [index, run] of runs.entries()) {
    const share = stage(context, (0.55 * index) / runs.length, (0.55 * (index + 1)) / runs.length);
    const prepared = await preprocessRun(run, runs[0], parameters, run.keepAs, share);
    const motion = run.givenMotion ?? prepared.motion;
    ready.push({ ...run, prepared, motion, confounds: confoundsOf(run, prepared, motion, parameters) });
  }
  const anatomy = await makeAnatomy(
    ready[0].prepared,
    recipeOf(runs[0], runs[0], parameters),
    stage(context, 0.55, 0.7),
  );
  const { highPassSeconds } = parameters;
  const fitted = fitModel(ready, conditions, highPassSeconds, stage(context, 0.7, 0.75));
  const inBrain = inBrainAt(anatomy.brain, fitted.grid, fitted.voxels);
  const masked = { ...fitted, inBrain };
  const fit = parameters.chance
    ? withChance(masked, ready, highPassSeconds, stage(context, 0.75, 1))
    : masked;
  const inestimable = conditions
    .filter(({ name }) => !fit.conditions.some((estimated) => estimated.name === name))
    .map(({ name, spans }) => ({
      condition: name,
      count: spans.flat().length,
      reason: 'inestimable' as const,
    }));
  return {
    fit,
    leftOut: [...leftOut, ...inestimable],
    ...anatomy,
    areSidesAssumed: [t1, ...runs.map(({ bold }) => bold.images[0])].some(
      (image) => image?.orientation === 'assumed',
    ),
    runs: ready.map(({ name, scans, dropped, trSeconds, motion, sliceTimes }) => ({
      name,
      scans,
      dropped,
      trSeconds,
      motion,
      isSliceTimed: sliceTimes !== null,
    })),
    warnings: [
      ...ready.flatMap((run) => [...run.warnings, ...motionWarnings(run.name, run.motion, parameters)]),
      ...(t1?.warnings ?? []),
      ...warnings,
      ...fit.warnings,
      ...slabWarnings(fit, anatomy.brain.namedBy),
    ],
  };
}

/** With less of its height than this, the brain's outline says little about where the slices lie in it. */
const LEAST_SLAB_MM = 60;

function slabWarnings({ grid }: Fit, namedBy: BrainAnatomy['namedBy']): string[] {
  const slabMm = Math.min(...voxelSizesMm(grid).map((sizeMm, axis) => sizeMm * grid.shape[axis]));
  if (slabMm >= LEAST_SLAB_MM || namedBy === 'segmentation') return [];
  return [
    `The BOLD images are only ${Math.round(slabMm)} mm thick, so the clusters' lobes may be wrong. Check them on the slices.`,
  ];
}

async function readRun(request: RunRequest, parameters: FmriParameters): Promise<ModelledRun> {
  const run = planRun(await openBoldRun(request.paths), request.trSeconds, request.dropVolumes, parameters);
  const droppedSeconds = run.dropped * run.trSeconds;
  return {
    ...run,
    keepAs: request.keepAs,
    events: request.events.map((event) => ({ ...event, onset: event.onset - droppedSeconds })),
    heartbeats: request.heartbeats.map((seconds) => seconds - droppedSeconds).sort((a, b) => a - b),
    givenMotion: request.motionFile ? readMotion(request.motionFile, run) : null,
    own: request.confoundsFile ? readConfounds(request.confoundsFile, run) : [],
  };
}

function confoundsOf(
  run: ModelledRun,
  prepared: PreparedRun,
  motion: Movement[] | null,
  { motionTerms, jerkMm, cardiac, noiseComponents, highPassSeconds }: FmriParameters,
): DesignColumn[] {
  const known = [
    ...(motion && motionTerms !== 'none' ? motionColumns(motion, motionTerms === '24') : []),
    ...(motion && jerkMm > 0 ? jerkColumns(motion, jerkMm) : []),
    ...(cardiac ? cardiacColumns(run.heartbeats, run) : []),
    ...run.own,
  ];
  if (!noiseComponents) return known;
  return [
    ...known,
    ...noiseColumns(prepared, [...driftColumns(run, highPassSeconds), ...known.map(({ values }) => values)]),
  ];
}

function motionWarnings(
  name: string,
  motion: Movement[] | null,
  { motionTerms, jerkMm }: FmriParameters,
): string[] {
  if (!motion)
    return motionTerms === 'none'
      ? []
      : [`${name} was not realigned and has no motion file, so its model has no motion terms.`];
  const jerks = stepsMm(motion).filter((step) => step > LARGE_JERK_MM).length;
  if (jerks === 0 || jerkMm > 0) return [];
  return [
    `${name} has ${counted(jerks, 'jerk')} of over ${LARGE_JERK_MM} mm, which can pass for a response. Consider dropping the volumes around jerks.`,
  ];
}
