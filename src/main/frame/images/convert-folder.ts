import { type JobContext, stage } from '../../../core/analysis.ts';
import { InputError } from '../../../core/errors.ts';
import type { DicomSeries } from '../../../core/formats/dicom/series.ts';
import type { SeriesChoice } from '../../../shared/api/dicom.ts';
import { convertSeries, fileStemOf, onlySeries } from './convert-series.ts';
import { findSeries } from './dicom-folder.ts';
import { writeImage } from './write-image.ts';

export interface ConversionRequest {
  folder: string;
  /** A choice without an id stands for the folder's only series of that kind. */
  choices: (Pick<SeriesChoice, 'kind'> & { id?: string })[];
  into: string;
  markedTrs: number[];
}

export interface WrittenSeries extends Pick<DicomSeries, 'id' | 'title' | 'patient' | 'warnings'> {
  kind: SeriesChoice['kind'];
  path: string;
}

const SORTING_SHARE = 0.3;

export async function convertFolder(
  { folder, choices, into, markedTrs }: ConversionRequest,
  context: JobContext,
): Promise<WrittenSeries[]> {
  const found = findSeries(folder, stage(context, 0, SORTING_SHARE));
  const converting = stage(context, SORTING_SHARE, 1);
  const taken = new Set<string>();
  const written: WrittenSeries[] = [];
  for (const [index, { id, kind }] of choices.entries()) {
    const series = id ? found.series.find((each) => each.id === id) : onlySeries(found.series, kind, folder);
    if (!series) throw new InputError(`That series is not in ${folder}.`);
    const share = stage(converting, index / choices.length, (index + 1) / choices.length);
    const image = await convertSeries({ ...series, kind }, share, markedTrs);
    written.push({
      id: series.id,
      title: series.title,
      patient: series.patient,
      kind,
      path: writeImage(image, into, fileStemOf(series, taken)),
      // A file that cannot be read may be the last of this very series, which leaves no gap to find.
      warnings: [...found.warnings, ...image.warnings],
    });
  }
  return written;
}
