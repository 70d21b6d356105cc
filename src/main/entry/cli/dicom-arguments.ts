import { join } from 'node:path';
import type { JobContext } from '../../../core/analysis.ts';
import { areDifferent } from '../../../shared/other-patient.ts';
import { convertFolder, type WrittenSeries } from '../../frame/images/convert-folder.ts';
import { mayHoldDicom } from '../../frame/images/dicom-folder.ts';

/** Puts a NIfTI image, written under `into`, in the place of each DICOM folder among the runs and the T1. */
export async function withDicomConverted(
  given: { bold: readonly string[]; t1: string | undefined },
  into: string,
  context: JobContext,
): Promise<{ bold: string[]; t1: string | undefined; warnings: string[] }> {
  const written: WrittenSeries[] = [];
  const converted = async (folder: string, kind: 'bold' | 't1', place: string): Promise<string> => {
    if (!mayHoldDicom(folder)) return folder;
    const request = { folder, choices: [{ kind }], into: join(into, place), markedTrs: [] };
    const [series] = await convertFolder(request, context);
    written.push(series);
    return series.path;
  };
  const bold: string[] = [];
  for (const path of given.bold) bold.push(await converted(path, 'bold', `run-${bold.length + 1}`));
  const t1 = given.t1 && (await converted(given.t1, 't1', 't1'));
  const strangers = written
    .filter(({ patient }) => areDifferent(patient, written[0].patient))
    .map(({ title }) => `${title} names another patient than ${written[0].title} does.`);
  return { bold, t1, warnings: [...new Set([...strangers, ...written.flatMap(({ warnings }) => warnings)])] };
}
