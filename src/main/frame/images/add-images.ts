/** Adds images to a study as they come. DICOM is converted into the study's folder, since a CD does not stay. */
import { rmSync } from 'node:fs';
import { InputError } from '../../../core/errors.ts';
import { volumeRuns } from '../../../core/scanner/volumes/markers.ts';
import { dicomTag } from '../../../shared/api/dicom.ts';
import { isOtherPatient } from '../../../shared/other-patient.ts';
import type { JobRunner } from '../jobs/job-runner.ts';
import type { Library } from '../studies/library.ts';
import {
  attach,
  attachImages,
  imageById,
  type ImageKind,
  newImageFolder,
  relinkImage,
} from './attachments.ts';
import convertJob, { type ConversionRequest, type WrittenSeries } from './convert-series.job.ts';
import { mayHoldDicom } from './dicom-folder.ts';

interface Workers {
  library: Library;
  jobs: JobRunner;
}

/** Without the names, since it stays with the study when that is passed on under a pseudonym. */
const OTHER_PATIENT = 'may be another patient’s: the scanner’s files and the EEG do not name the same person.';

export async function addImages(
  workers: Workers,
  studyId: string,
  kind: ImageKind,
  paths: readonly string[],
): Promise<void> {
  const { dicom = [], plain = [] } = Object.groupBy(paths, (path) => (mayHoldDicom(path) ? 'dicom' : 'plain'));
  if (plain.length > 0) await attachImages(workers.library, studyId, kind, plain);
  for (const folder of dicom) await addSeries(workers, studyId, folder, [{ kind }]);
}

export async function addSeries(
  workers: Workers,
  studyId: string,
  folder: string,
  choices: ConversionRequest['choices'],
): Promise<void> {
  if (choices.filter(({ kind }) => kind === 't1').length > 1)
    throw new InputError('A study has one T1. Choose one of them.');
  const study = workers.library.studies.get(studyId);
  await withConverted(workers, studyId, { folder, choices }, (written) =>
    attach(
      workers.library,
      studyId,
      written.map(({ id, kind, path, title, patient, warnings }) => ({
        kind,
        path,
        title,
        seriesId: id,
        notes: isOtherPatient(study, patient) ? [`${title} ${OTHER_PATIENT}`, ...warnings] : warnings,
      })),
    ),
  );
}

export async function relinkSeries(workers: Workers, studyId: string, folder: string, id: string): Promise<void> {
  const image = imageById(workers.library, studyId, id);
  const choices = [{ id: image.details.seriesId, kind: image.kind as ImageKind }];
  await withConverted(workers, studyId, { folder, choices }, ([{ path }]) =>
    relinkImage(workers.library, image, path),
  );
}

function markedTrsOf(library: Library, studyId: string): number[] {
  return library.studies
    .get(studyId)
    .recordings.filter(({ parentId }) => !parentId)
    .flatMap(({ id }) => volumeRuns(library.events.all(id)).map(({ trSeconds }) => trSeconds));
}

/** A failure leaves no file behind. */
async function withConverted(
  { library, jobs }: Workers,
  studyId: string,
  source: Pick<ConversionRequest, 'folder' | 'choices'>,
  keep: (written: WrittenSeries[]) => Promise<void>,
): Promise<void> {
  const into = newImageFolder(library, studyId);
  const request = { ...source, into, markedTrs: markedTrsOf(library, studyId) };
  try {
    await keep(await jobs.run(convertJob, request, { title: 'Converting the series', tag: dicomTag(studyId) }));
  } catch (error) {
    rmSync(into, { recursive: true, force: true });
    throw error;
  }
}
