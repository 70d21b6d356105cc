import { z } from 'zod';
import type { DicomSeries } from '../../core/formats/dicom/series.ts';
import type { Point } from '../../core/space/affine.ts';
import { endpoint } from '../endpoint.ts';

export interface ListedSeries extends Omit<DicomSeries, 'paths' | 'firstVolumePaths'> {
  /** Both are null for a series that cannot be drawn. The picture is a PNG, as a data address. */
  shape: Point | null;
  picture: string | null;
}

export interface SeriesListing {
  series: ListedSeries[];
  warnings: string[];
}

const seriesChoice = z.object({ id: z.string().min(1), kind: z.enum(['bold', 't1']) });
export type SeriesChoice = z.output<typeof seriesChoice>;

export function dicomTag(studyId: string): string {
  return `${studyId} dicom`;
}

const source = z.object({ studyId: z.string(), folder: z.string().min(1) });

export const dicomApi = {
  list: endpoint('dicom.list', source).returns<SeriesListing>(),
  /** Converts the chosen series into the study's own folder, and adds them as its runs and T1. */
  add: endpoint('dicom.add', source.extend({ choices: z.array(seriesChoice).min(1) })).returns(),
};
