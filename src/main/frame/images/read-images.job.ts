/** Checks the images that a study is to take, and makes the files of those that need converting or combining. */
import { dirname, join, resolve } from 'node:path';
import { type JobContext, stage } from '../../../core/analysis.ts';
import { InputError } from '../../../core/errors.ts';
import { encodeNifti } from '../../../core/formats/nifti/write.ts';
import { voxelCount, voxelSizesMm } from '../../../core/space/grid.ts';
import type { ImageDetails } from '../../../shared/fmri/api.ts';
import type { Patient } from '../../../shared/study.ts';
import { imagesInFolder, openSingleImage, requireWhole, withoutEnding } from '../files/image-files.ts';
import { defineJob } from '../jobs/job.ts';
import type { ImageKind } from './attachments.ts';
import { type BoldRun, groupIntoRuns, nameOfEchoes, openBoldRun, volumesOf } from './bold-run.ts';
import { type ConversionRequest, convertFolder } from './convert-folder.ts';
import { mayHoldDicom } from './dicom-folder.ts';
import { fingerprintOfImage } from './image-state.task.ts';
import { writeImage } from './write-image.ts';

/** Files and folders as they were chosen, some series of a DICOM folder, or an image of the study found again. */
export type ImageSource =
  | { kind: ImageKind; paths: string[] }
  | Pick<ConversionRequest, 'folder' | 'choices'>
  | { kind: ImageKind; found: string };

type Request = Pick<ConversionRequest, 'into' | 'markedTrs'> & { source: ImageSource };

interface ImagePlace extends Pick<ImageDetails, 'notes' | 'seriesId'> {
  kind: ImageKind;
  path: string;
  title?: string;
  patient?: Patient;
}

export interface ReadImage extends Pick<ImagePlace, 'kind' | 'path' | 'patient'> {
  fingerprint: string;
  details: Omit<ImageDetails, 'settings'>;
}

export default defineJob({
  name: 'read-images',
  async run(request: Request, context): Promise<ReadImage[]> {
    const places = await placesOf(request, stage(context, 0, 0.9));
    const images: ReadImage[] = [];
    for (const place of places) {
      context.progress(0.9 + (0.1 * images.length) / places.length, 'Checking the images');
      images.push(await describe(place));
    }
    return images;
  },
});

async function placesOf({ source, into, markedTrs }: Request, context: JobContext): Promise<ImagePlace[]> {
  if ('folder' in source) {
    const written = await convertFolder({ ...source, into, markedTrs }, context);
    return written.map(({ id, warnings, ...rest }) => ({ ...rest, seriesId: id, notes: warnings }));
  }
  const { kind } = source;
  if ('found' in source) {
    const isOneOfSeries = kind === 'bold' && (await openBoldRun([source.found])).scans === 1;
    return [{ kind, path: resolve(isOneOfSeries ? dirname(source.found) : source.found) }];
  }
  const places: ImagePlace[] = [];
  for (const files of kind === 't1' ? [source.paths.slice(0, 1)] : await groupIntoRuns(source.paths)) {
    const own = join(into, String(places.length + 1));
    if (files.length > 1) places.push(await placeOfRun(files, own));
    else if (!mayHoldDicom(files[0])) places.push({ kind, path: resolve(files[0]) });
    else
      places.push(
        ...(await placesOf(
          { source: { folder: files[0], choices: [{ kind }] }, into: own, markedTrs },
          context,
        )),
      );
  }
  return places;
}

/** `folder` takes the one image that a run's echoes are combined into. */
async function placeOfRun(files: string[], folder: string): Promise<ImagePlace> {
  const run = await openBoldRun(files);
  if (run.echoSeconds)
    return { kind: 'bold', path: await writeCombined(run, folder), title: run.name, notes: run.warnings };
  const path = resolve(dirname(files[0]));
  if (imagesInFolder(path).length === files.length) return { kind: 'bold', path };
  throw new InputError(`${path} holds other images too. Give a run of 3D files a folder of its own.`);
}

async function writeCombined(run: BoldRun, folder: string): Promise<string> {
  const { name, grid, scans, trSeconds, sliceTimes } = run;
  const values = new Float32Array(scans * voxelCount(grid));
  let done = 0;
  for await (const volume of volumesOf(run, 0)) values.set(volume, done++ * volume.length);
  const sidecar = {
    RepetitionTime: trSeconds ?? undefined,
    SliceTiming: sliceTimes?.seconds,
    SliceEncodingDirection: sliceTimes ? 'ijk'[sliceTimes.axis] : undefined,
  };
  const nifti = encodeNifti(grid, values, { trSeconds: trSeconds ?? 0 });
  return writeImage({ nifti, sidecar }, folder, withoutEnding(name));
}

async function describe({ kind, path, title, patient, ...origin }: ImagePlace): Promise<ReadImage> {
  const run = kind === 'bold' ? await openBoldRun([path]) : null;
  const images = run?.images ?? [await openSingleImage(path)];
  const { name, grid, scans, trSeconds, warnings } = run ?? { ...images[0], scans: 1 };
  if (run && scans === 1) {
    throw new InputError(
      `${name} is a single volume. For a run of 3D files, add the folder that holds them.`,
    );
  }
  for (const image of images) await requireWhole(image);
  const geometry = { shape: grid.shape, voxelMm: voxelSizesMm(grid), scans, trSeconds };
  const echoesName = nameOfEchoes(path) ?? undefined;
  const details = { name: title ?? name, ...geometry, warnings, echoesName, ...origin };
  return { kind, path, patient, fingerprint: fingerprintOfImage(path), details };
}
