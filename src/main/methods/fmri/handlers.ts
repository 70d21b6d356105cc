import { basename } from 'node:path';
import { InputError } from '../../../core/errors.ts';
import { fmriParameters } from '../../../core/fmri/parameters.ts';
import { currentModel, FIRST_READING } from '../../../shared/fmri/model.ts';
import { fmriApi, type FmriOverview, type ImageView } from '../../../shared/fmri/api.ts';
import { parseParameters } from '../../../shared/parameters.ts';
import {
  detachImage,
  fileProblemOf,
  type ImageAttachment,
  imageById,
  imagesOf,
  setRunSettings,
} from '../../frame/images/attachments.ts';
import { discard } from '../../frame/files/operations.ts';
import { atlasHome, atlasOf, segmentationPlace } from '../../frame/images/label-places.ts';
import { contentOf } from '../../frame/report/content.ts';
import conferenceJob from './fmri-conference.job.ts';
import exportJob from './fmri-export.job.ts';
import labelsJob from './fmri-labels.job.ts';
import { mapSpaceOf } from './zone-mask.ts';
import { fitStudy, mappedKindsOf, modelById, modelsOf } from './study-models.ts';
import {
  chosenEvents,
  countOutsideRuns,
  heartbeatsOf,
  modelFingerprint,
  setupOf,
} from '../../frame/images/study-setup.ts';
import { handle, type Services } from '../../frame/handlers/handler.ts';
import type { Disk } from '../../frame/jobs/disk.ts';

async function viewOf(disk: Disk, image: ImageAttachment): Promise<ImageView> {
  return { ...image.details, id: image.id, fileProblem: await fileProblemOf(disk, image) };
}

async function overviewOf({ library, disk }: Services, studyId: string): Promise<FmriOverview> {
  const setup = setupOf(library, studyId);
  const views = await Promise.all(setup.runs.map(({ image }) => viewOf(disk, image)));
  const models = modelsOf(library, studyId);
  const atlas = atlasOf(library);
  return {
    runs: setup.runs.map((run, index) => ({
      ...views[index],
      stretch: run.stretch,
      alignment: run.alignment,
      problem: run.problem,
      heartbeats: heartbeatsOf(run).length,
    })),
    t1: setup.t1 && (await viewOf(disk, setup.t1)),
    stretches: setup.stretches,
    eventSets: setup.eventSets
      .filter(({ isRetired }) => !isRetired)
      .map((set) => ({
        name: set.name,
        isUsual: set.isUsual,
        isSubset: set.isSubset,
        onsets: setup.runs.map((run) =>
          chosenEvents(setup, run, [set.name], 'inEeg').map(({ onset }) => onset),
        ),
        outside: countOutsideRuns(setup, set),
      })),
    atlas: atlas && basename(atlas),
    hasSegmentation: setup.segmentation !== null,
    mappedKinds: mappedKindsOf(library, studyId, models),
    models: models.map(({ id, key, fingerprint, result }) => ({
      id,
      key,
      isOutdated: fingerprint !== modelFingerprint(setup, result.chosen),
    })),
  };
}

export default [
  handle(fmriApi.overview, ({ studyId }, services) => overviewOf(services, studyId)),

  handle(fmriApi.addImages, async ({ studyId, kind, paths }, services) => {
    await (await import('../../frame/images/add-images.ts')).addImages(services, studyId, { kind, paths });
    services.changed('fmri');
  }),

  handle(fmriApi.relink, async ({ studyId, id, path }, services) => {
    await (await import('../../frame/images/add-images.ts')).relinkImage(services, studyId, id, path);
    services.changed('fmri');
  }),

  handle(fmriApi.removeImage, ({ studyId, id }, { library, changed }) => {
    detachImage(library, imageById(library, studyId, id));
    changed('fmri');
  }),

  handle(fmriApi.setRun, async ({ studyId, id, settings }, services) => {
    await setRunSettings(services, imageById(services.library, studyId, id), settings);
    services.changed('fmri');
  }),

  handle(fmriApi.fit, async ({ studyId, conditions, parameters }, services) => {
    const key = await fitStudy(services, studyId, conditions, parseParameters(fmriParameters, parameters));
    services.changed('fmri');
    return key;
  }),

  handle(fmriApi.model, ({ studyId, id }, { library }) =>
    currentModel(modelById(library, studyId, id).result),
  ),

  handle(fmriApi.discard, ({ studyId, id }, { library, changed }) => {
    library.runs.discardResult(modelById(library, studyId, id));
    changed('fmri');
  }),

  handle(fmriApi.export, ({ studyId, id, folder, rule }, { library, jobs }) => {
    const request = {
      folder,
      stored: modelById(library, studyId, id).result,
      reading: { ...FIRST_READING, rule },
    };
    return jobs.run(exportJob, request, { title: 'Exporting the maps' });
  }),

  handle(fmriApi.conference, async ({ studyId, path }, { library, jobs }) =>
    jobs.run(
      conferenceJob,
      { content: await contentOf(library, studyId), path },
      { title: 'Conference page' },
    ),
  ),

  handle(fmriApi.setAtlas, async ({ path }, { library, jobs, changed }) => {
    const into = atlasHome(library);
    if (path) await jobs.run(labelsJob, { kind: 'atlas', path, into }, { title: 'Reading the atlas' });
    else discard(into);
    changed('fmri');
  }),

  handle(fmriApi.setSegmentation, async ({ studyId, path }, { library, jobs, changed }) => {
    const [t1] = imagesOf(library, studyId, 't1');
    if (!t1) throw new InputError('Add the T1 that the segmentation was made from first.');
    const into = segmentationPlace(library, t1);
    if (path)
      await jobs.run(labelsJob, { kind: 'segmentation', path, into }, { title: 'Reading the segmentation' });
    else discard(into);
    changed('fmri');
  }),

  handle(fmriApi.readZone, ({ studyId, id, path }, { library, jobs }) => {
    const space = mapSpaceOf(modelById(library, studyId, id).result);
    return jobs.run(labelsJob, { kind: 'zone', path, space }, { title: 'Reading the mask' });
  }),
];
