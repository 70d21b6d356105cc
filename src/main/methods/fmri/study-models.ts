import { DEFAULT_SEED } from '../../../core/analysis.ts';
import { InputError } from '../../../core/errors.ts';
import type { FmriParameters } from '../../../core/fmri/parameters.ts';
import { FMRI_VERSION } from '../../../core/fmri/result.ts';
import { parametersAsApplied, stepsTaken } from '../../../core/fmri/steps.ts';
import { POOLED_NAME } from '../../../core/fmri/model/conditions.ts';
import { atlasOf } from '../../frame/images/label-places.ts';
import { sum } from '../../../core/stats/descriptive.ts';
import { fitTag } from '../../../shared/fmri/api.ts';
import { kindOfSet } from '../../../shared/fmri/event-sets.ts';
import { MAPPED_SETTING, MODEL_RUN, type StudyModel } from '../../../shared/fmri/model.ts';
import { readableVersionOf } from '../../../shared/scanner/copy.ts';
import type { Run } from '../../../shared/study.ts';
import type { Services } from '../../frame/handlers/handler.ts';
import type { Library } from '../../frame/studies/library.ts';
import type { RunRequest } from './analyse.ts';
import { fileProblemOf, keptFileOf } from '../../frame/images/attachments.ts';
import fmriJob from './fmri.job.ts';
import {
  chosenEvents,
  countOutsideRuns,
  heartbeatsOf,
  includedRuns,
  modelFingerprint,
  type PlacedRun,
  setupOf,
  type StudySetup,
} from '../../frame/images/study-setup.ts';

const TITLE = 'EEG-fMRI';

export function modelsOf(library: Library, studyId: string): Run<StudyModel>[] {
  return library.runs.current<StudyModel>(studyId, MODEL_RUN);
}

export function modelById(library: Library, studyId: string, id: string): Run<StudyModel> {
  const model = modelsOf(library, studyId).find((run) => run.id === id);
  if (!model) throw new InputError('Those maps are no longer in the study.');
  return model;
}

/** A map opens as soon as it is made, and discarding it does not make it unseen. */
export function mappedKindsOf(
  library: Library,
  studyId: string,
  models = modelsOf(library, studyId),
): string[] {
  const current = models.flatMap(({ result }) => result.chosen.map(kindOfSet));
  return [...new Set([...(library.settings.get<string[]>(studyId, MAPPED_SETTING) ?? []), ...current])];
}

function alignmentByHand({ image, stretch }: PlacedRun): StudyModel['moments'][number]['byHand'] {
  const { startSeconds, leadVolumes } = image.details.settings;
  if (stretch!.volumeOnsets.length === 0) return { startSeconds: startSeconds! };
  return leadVolumes === null ? undefined : { leadVolumes };
}

function outsideRuns(setup: StudySetup, chosen: string[], isPooled: boolean): StudyModel['leftOut'] {
  const counts = setup.eventSets
    .filter(({ name }) => chosen.includes(name))
    .map((set) => ({ condition: set.name, count: countOutsideRuns(setup, set) }));
  return (isPooled ? [{ condition: POOLED_NAME, count: sum(counts.map(({ count }) => count)) }] : counts)
    .filter(({ count }) => count > 0)
    .map((each) => ({ ...each, reason: 'outside' }));
}

/** Fits the chosen event sets and keeps the result under their names, in place of an earlier fit of the same. */
export async function fitStudy(
  { library, recordings, jobs, disk }: Services,
  studyId: string,
  chosen: string[],
  parameters: FmriParameters,
): Promise<string> {
  const setup = setupOf(library, studyId);
  const placed = includedRuns(setup);
  if (placed.length === 0)
    throw new InputError('Add a BOLD run, or include one of those that the study has.');
  const problems = await Promise.all([
    ...placed.map(async (run) => (await fileProblemOf(disk, run.image)) ?? run.problem),
    setup.t1 && fileProblemOf(disk, setup.t1),
  ]);
  const problem = problems.find(Boolean);
  if (problem) throw new InputError(problem);

  const study = library.studies.get(studyId);
  const cleanest = placed.map(({ stretch }) => readableVersionOf(study, stretch!.recordingId)!);
  const requestOf = (run: PlacedRun): RunRequest => ({
    ...run.image.details.settings,
    paths: [run.image.path],
    events: chosenEvents(setup, run, chosen, 'inRun'),
    heartbeats: heartbeatsOf(run),
    keepAs: keptFileOf(library, studyId, run.image.id),
  });
  const request = {
    runs: placed.map(requestOf),
    eeg: placed.map((run, index) => ({
      source: recordings.source(cleanest[index].id),
      events: chosenEvents(setup, run, chosen, 'inEeg'),
    })),
    conditions: chosen,
    t1: setup.t1?.path ?? null,
    atlas: atlasOf(library),
    segmentation: setup.segmentation?.path,
    keepAnatomyAs: keptFileOf(library, studyId, 'anatomy'),
    parameters,
  };
  const result = await jobs.run(fmriJob, request, { title: TITLE, tag: fitTag(studyId) });
  const moments = result.runs.map(({ dropped, trSeconds }, index) => {
    const { startSeconds, clockRatio } = placed[index].alignment!;
    return {
      recordingId: cleanest[index].id,
      startSeconds: startSeconds + dropped * trSeconds * clockRatio,
      clockRatio,
      byHand: alignmentByHand(placed[index]),
    };
  });
  const key = chosen.join(' + ') + (parameters.pool ? ' (pooled)' : '');
  library.runs.save<StudyModel>({
    studyId,
    recordingId: null,
    name: MODEL_RUN,
    key,
    title: TITLE,
    version: FMRI_VERSION,
    parameters: parametersAsApplied(parameters, stepsTaken(result)),
    seed: DEFAULT_SEED,
    fingerprint: modelFingerprint(setup, chosen),
    result: {
      ...result,
      leftOut: [...outsideRuns(setup, chosen, parameters.pool), ...result.leftOut],
      chosen,
      moments,
    },
  });
  library.settings.set(studyId, MAPPED_SETTING, mappedKindsOf(library, studyId));
  return key;
}
