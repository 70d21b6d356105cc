/** From the mean BOLD image and whatever else there is to the picture under the maps and the names of its parts. */
import { type JobContext, stage } from '../../../core/analysis.ts';
import { anatomyByProportions, withAtlas, withSegmentation } from '../../../core/anatomy/anatomy.ts';
import { InputError } from '../../../core/errors.ts';
import { backdropOf } from '../../../core/fmri/prepare/backdrop.ts';
import { coregister } from '../../../core/fmri/prepare/coregister.ts';
import type { PreparedRun } from '../../../core/fmri/prepare/prepare-run.ts';
import type { MapAnatomy } from '../../../core/fmri/result.ts';
import { IDENTITY } from '../../../core/space/affine.ts';
import { type ImageFile, openSingleImage, readSingleImage } from '../../frame/files/image-files.ts';
import { keptOr, stampOf } from './kept-work.ts';
import { atlasFilesIn, readAtlas, readSegmentation } from './label-files.ts';

export interface AnatomyRequest {
  t1: string | null;
  /** A folder. */
  atlas?: string | null;
  segmentation?: string | null;
  keepAnatomyAs: string | null;
}

export interface AnatomyPlan {
  t1: ImageFile | null;
  /** `runRecipe` stands for the run that `prepared` was made from. */
  make(prepared: PreparedRun, runRecipe: unknown, context: JobContext): Promise<MapAnatomy>;
}

/** Reads and checks the files at once, so that a fault in one shows before the slow steps. */
export async function planAnatomy(request: AnatomyRequest, coregisters: boolean): Promise<AnatomyPlan> {
  if (request.segmentation && !request.t1)
    throw new InputError('A segmentation needs the T1 that it was made from. Give that too.');
  const t1 = request.t1 ? await openSingleImage(request.t1) : null;
  const atlas = request.atlas ? await readAtlas(request.atlas) : null;
  const segmentation = request.segmentation ? await readSegmentation(request.segmentation) : null;
  const files = [
    t1?.dataPath,
    request.segmentation,
    ...(request.atlas ? Object.values(atlasFilesIn(request.atlas)).flat() : []),
  ].flatMap((path) => path ?? []);

  const make = async ({ grid, voxels, meanImage }: PreparedRun, context: JobContext): Promise<MapAnatomy> => {
    const mean = { grid, values: meanImage };
    const image = t1 ? await readSingleImage(t1) : mean;
    const toImage = t1 && coregisters ? coregister(mean, image, stage(context, 0, 0.5)) : IDENTITY;
    let brain = anatomyByProportions(mean);
    if (atlas) brain = withAtlas(brain, { image, toImage }, atlas, stage(context, 0.5, 1));
    if (segmentation) brain = withSegmentation(brain, segmentation, toImage);
    return {
      backdrop: backdropOf(image, toImage, grid, voxels),
      toT1: t1 && toImage,
      t1Grid: t1 && t1.grid,
      brain,
    };
  };
  return {
    t1,
    make: (prepared, runRecipe, context) =>
      keptOr(request.keepAnatomyAs, [runRecipe, stampOf(files), t1?.grid, coregisters], () =>
        make(prepared, context),
      ),
  };
}
