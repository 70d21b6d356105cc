import { type JobContext, stage } from '../../../core/analysis.ts';
import type { EegEvent } from '../../../core/eeg/events.ts';
import { conditionsOf } from '../../../core/fmri/model/conditions.ts';
import {
  cardiacColumns,
  type Column,
  jerkColumns,
  LARGE_JERK_MM,
  motionColumns,
  stepsMm,
} from '../../../core/fmri/model/confounds.ts';
import { fitModel } from '../../../core/fmri/model/fit.ts';
import type { FmriParameters } from '../../../core/fmri/parameters.ts';
import type { FmriResult } from '../../../core/fmri/result.ts';
import type { Movement } from '../../../core/space/affine.ts';
import { counted } from '../../../shared/format.ts';
import { openBoldRun } from '../../frame/images/bold-run.ts';
import { readConfounds, readMotion } from './confound-files.ts';
import { openSingleImage } from '../../frame/files/image-files.ts';
import { type PlannedRun, planRun, preprocessAnatomy, preprocessRun, requireOneGrid } from './preprocess.ts';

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

export interface FmriRequest {
  runs: RunRequest[];
  /** Conditions that were asked for by name. Any other label among the events is a condition too. */
  conditions: string[];
  t1: string | null;
  keepAnatomyAs: string | null;
  parameters: FmriParameters;
}

type Run = PlannedRun &
  Pick<RunRequest, 'events' | 'heartbeats' | 'keepAs'> & { givenMotion: Movement[] | null; own: Column[] };

/** From files to maps. Every input is checked before the slow steps begin. */
export async function analyseFmri(request: FmriRequest, context: JobContext): Promise<FmriResult> {
  const { parameters } = request;
  const runs: Run[] = [];
  for (const run of request.runs) runs.push(await readRun(run, parameters));
  requireOneGrid(runs, parameters);
  const { conditions, warnings } = conditionsOf(runs, request.conditions, parameters.pool);
  const t1 = request.t1 ? await openSingleImage(request.t1) : null;

  const ready = [];
  for (const [index, run] of runs.entries()) {
    const share = stage(context, (0.8 * index) / runs.length, (0.8 * (index + 1)) / runs.length);
    const prepared = await preprocessRun(run, runs[0], parameters, run.keepAs, share);
    const motion = run.givenMotion ?? prepared.motion;
    ready.push({ ...run, prepared, motion, confounds: confoundsOf(run, motion, parameters) });
  }
  const anatomy = await preprocessAnatomy(
    t1,
    runs[0],
    ready[0].prepared,
    parameters,
    request.keepAnatomyAs,
    stage(context, 0.8, 0.93),
  );
  const fit = fitModel(ready, conditions, parameters.highPassSeconds, stage(context, 0.93, 1));
  return {
    fit,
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
    ],
  };
}

async function readRun(request: RunRequest, parameters: FmriParameters): Promise<Run> {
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
  run: Run,
  motion: Movement[] | null,
  { motionTerms, jerkMm, cardiac }: FmriParameters,
): Column[] {
  return [
    ...(motion && motionTerms !== 'none' ? motionColumns(motion, motionTerms === '24') : []),
    ...(motion && jerkMm > 0 ? jerkColumns(motion, jerkMm) : []),
    ...(cardiac ? cardiacColumns(run.heartbeats, run) : []),
    ...run.own,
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
