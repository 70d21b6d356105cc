/** Adds images to a study as they come. DICOM is converted into the study's folder, since a CD does not stay. */
import { join } from 'node:path';
import { InputError } from '../../../core/errors.ts';
import { volumeRuns } from '../../../core/scanner/volumes/markers.ts';
import { dicomTag } from '../../../shared/api/dicom.ts';
import { runSettings } from '../../../shared/fmri/api.ts';
import { isOtherPatient } from '../../../shared/other-patient.ts';
import { discard } from '../files/operations.ts';
import type { JobRunner } from '../jobs/job-runner.ts';
import type { Library } from '../studies/library.ts';
import { detachImage, imageById, type ImageKind, imagesOf, madeImagesFolder } from './attachments.ts';
import readImagesJob, { type ImageSource, type ReadImage } from './read-images.job.ts';

interface Workers {
  library: Library;
  jobs: JobRunner;
}

/** Without the names, since it stays with the study when that is passed on under a pseudonym. */
const OTHER_PATIENT =
  'may be another patient’s: the scanner’s files and the EEG do not name the same person.';

/** All or none. A new T1 takes the place of the old. */
export function addImages(
  workers: Workers,
  studyId: string,
  source: ImageSource,
  title?: string,
): Promise<void> {
  const { library } = workers;
  return withImages(workers, studyId, source, (images) => {
    const t1s = images.filter(({ kind }) => kind === 't1').length;
    if (t1s > 1) throw new InputError('A study has one T1. Choose one of them.');
    for (const image of images) if (image.kind === 'bold') refuseRepeat(library, studyId, image);
    const replaced = t1s > 0 ? imagesOf(library, studyId, 't1') : [];
    for (const { patient, details: read, ...file } of images) {
      const details = { ...read, name: title ?? read.name, settings: runSettings.parse({}) };
      if (patient && isOtherPatient(library.studies.get(studyId), patient))
        details.notes = [`${read.name} ${OTHER_PATIENT}`, ...(read.notes ?? [])];
      library.attachments.add({ ...file, studyId, details });
    }
    for (const image of replaced) detachImage(library, image);
  });
}

function refuseRepeat(library: Library, studyId: string, { fingerprint, details }: ReadImage): void {
  const { name, echoesName } = details;
  const runs = imagesOf(library, studyId, 'bold');
  if (runs.some((run) => run.fingerprint === fingerprint))
    throw new InputError(`${name} is already in this study.`);
  const sibling = runs.find(({ details: other }) => (other.echoesName ?? other.name) === echoesName);
  if (sibling) {
    throw new InputError(
      `${name} is an echo of the same run as ${sibling.details.name}. Remove that, and add all the echoes together.`,
    );
  }
}

/** An image that was converted is found in its DICOM folder, and converted again. */
export function relinkImage(workers: Workers, studyId: string, id: string, given: string): Promise<void> {
  const image = imageById(workers.library, studyId, id);
  const [kind, { seriesId, notes }] = [image.kind as ImageKind, image.details];
  const source = seriesId ? { folder: given, choices: [{ id: seriesId, kind }] } : { kind, found: given };
  return withImages(workers, studyId, source, ([{ path, fingerprint, details }]) =>
    workers.library.attachments.update({
      ...image,
      path,
      fingerprint,
      details: { ...image.details, ...details, notes },
    }),
  );
}

function markedTrsOf(library: Library, studyId: string): number[] {
  return library.studies
    .get(studyId)
    .recordings.filter(({ parentId }) => !parentId)
    .flatMap(({ id }) => volumeRuns(library.events.all(id)).map(({ trSeconds }) => trSeconds));
}

/** A failure leaves no file behind. */
async function withImages(
  { library, jobs }: Workers,
  studyId: string,
  source: ImageSource,
  keep: (images: ReadImage[]) => void,
): Promise<void> {
  const into = join(madeImagesFolder(library, studyId), crypto.randomUUID().slice(0, 8));
  const request = { source, into, markedTrs: markedTrsOf(library, studyId) };
  const tag = 'folder' in source ? dicomTag(studyId) : undefined;
  try {
    keep(await jobs.run(readImagesJob, request, { title: 'Reading the images', tag }));
  } catch (error) {
    discard(into);
    throw error;
  }
}
