import { thresholdMap } from '../../../core/fmri/maps/clusters.ts';
import { spheresOfMask } from '../../../core/fmri/maps/concordance.ts';
import { mapsOf } from '../../../core/fmri/maps/maps.ts';
import { fmriParameters } from '../../../core/fmri/parameters.ts';
import { compose, IDENTITY, invert } from '../../../core/space/affine.ts';
import { sameGrid } from '../../../core/space/grid.ts';
import { fmriApi, type FmriOverview, type ImageView } from '../../../shared/fmri/api.ts';
import { parseParameters } from '../../../shared/parameters.ts';
import {
  detachImage,
  fileProblemOf,
  type ImageAttachment,
  imageById,
  setRunSettings,
} from '../../frame/images/attachments.ts';
import { exportResult } from './export.ts';
import { openSingleImage, readSingleImage } from '../../frame/files/image-files.ts';
import { fitStudy, modelById, modelsOf } from './study-models.ts';
import { chosenEvents, heartbeatsOf, modelFingerprint, setupOf } from '../../frame/images/study-setup.ts';
import { handle, type Services } from '../../frame/handlers/handler.ts';
import type { Disk } from '../../frame/jobs/disk.ts';

async function viewOf(disk: Disk, image: ImageAttachment): Promise<ImageView> {
  return { ...image.details, id: image.id, fileProblem: await fileProblemOf(disk, image) };
}

async function overviewOf({ library, disk }: Services, studyId: string): Promise<FmriOverview> {
  const setup = setupOf(library, studyId);
  const views = await Promise.all(setup.runs.map(({ image }) => viewOf(disk, image)));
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
    eventSets: setup.eventSets.map(({ name, isUsual, isSubset }) => ({
      name,
      isUsual,
      isSubset,
      onsets: setup.runs.map((run) => chosenEvents(setup, run, [name], 'inEeg').map(({ onset }) => onset)),
    })),
    models: modelsOf(library, studyId).map(({ id, key, fingerprint, result }) => ({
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

  handle(fmriApi.model, ({ studyId, id }, { library }) => modelById(library, studyId, id).result),

  handle(fmriApi.discard, ({ studyId, id }, { library, changed }) => {
    library.runs.discardResult(modelById(library, studyId, id));
    changed('fmri');
  }),

  handle(fmriApi.export, ({ studyId, id, folder, rule }, { library }) => {
    const { result } = modelById(library, studyId, id);
    exportResult(
      folder,
      result,
      mapsOf(result.fit).map((map) => thresholdMap(map, rule)),
    );
  }),

  handle(fmriApi.readZone, async ({ studyId, id, path }, { library }) => {
    const { fit, backdrop, toT1 } = modelById(library, studyId, id).result;
    const file = await openSingleImage(path);
    const { grid, values } = await readSingleImage(file);
    // A mask drawn on an exported image already lies where the maps do; any other is taken to be on the T1.
    const toMask = sameGrid(grid, fit.grid) || sameGrid(grid, backdrop.grid) ? IDENTITY : (toT1 ?? IDENTITY);
    return spheresOfMask(
      { grid: { ...grid, affine: compose(invert(toMask), grid.affine) }, values },
      file.name,
    );
  }),
];
