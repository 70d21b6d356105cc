import { resolve } from 'node:path';
import { type JobContext, stage } from '../../../../core/analysis.ts';
import { InputError } from '../../../../core/errors.ts';
import type { DicomSeries } from '../../../../core/formats/dicom/series.ts';
import { convertSeries, fileStemOf } from '../../../frame/images/convert-series.ts';
import { findSeries } from '../../../frame/images/dicom-folder.ts';
import { anatomicalShape } from '../../../frame/images/series-picture.ts';
import { writeImage } from '../../../frame/images/write-image.ts';
import { defineCommand, textTable, warn } from '../command.ts';

interface Row extends Pick<DicomSeries, 'number' | 'description' | 'kind' | 'problem' | 'warnings'> {
  shape: number[] | null;
  repetitionTime: number | null;
  sliceTiming: unknown;
  file: string | null;
}

const SORTING_SHARE = 0.2;

async function rowOf(
  series: DicomSeries,
  output: { folder: string; stem: string } | null,
  context: JobContext,
): Promise<Row> {
  const { number, description, kind, trSeconds } = series;
  const known = { number, description, kind, repetitionTime: trSeconds };
  const image = await convertSeries(series, context).catch((error: unknown) => {
    if (error instanceof InputError) return error;
    throw error;
  });
  if (image instanceof InputError)
    return { ...known, shape: null, sliceTiming: null, file: null, problem: image.message, warnings: [] };
  const { header, sidecar, warnings } = image;
  return {
    ...known,
    shape: [...anatomicalShape(header.grid), ...(header.volumes > 1 ? [header.volumes] : [])],
    repetitionTime: Number(sidecar.RepetitionTime) || trSeconds,
    sliceTiming: sidecar.SliceTiming ?? null,
    file: output && writeImage(image, output.folder, output.stem),
    problem: null,
    warnings,
  };
}

function textOf(rows: readonly Row[]): string {
  const cells = rows.map(({ number, description, kind, shape, repetitionTime, file }) => [
    number ?? '',
    description,
    kind,
    shape?.join(' × ') ?? 'unusable',
    repetitionTime ?? '',
    file ?? '',
  ]);
  const files = rows.some(({ file }) => file) ? 'file' : '';
  return textTable([['series', 'description', 'kind', 'shape', 'TR (s)', files], ...cells]);
}

export default defineCommand<{ out?: string }>({
  summary: 'List the DICOM series in a folder from the scanner or a CD, and convert them',
  configure(command) {
    command
      .argument('<folder>', 'searched with all its subfolders')
      .option('--out <dir>', 'write each series there as NIfTI, with a BIDS sidecar');
  },
  async run([folder], { out }, context) {
    const found = findSeries(folder, stage(context, 0, SORTING_SHARE));
    const converting = stage(context, SORTING_SHARE, 1);
    const taken = new Set<string>();
    const rows: Row[] = [];
    for (const [index, series] of found.series.entries()) {
      const output = out === undefined ? null : { folder: resolve(out), stem: fileStemOf(series, taken) };
      const share = stage(converting, index / found.series.length, (index + 1) / found.series.length);
      rows.push(await rowOf(series, output, share));
    }
    const problems = rows.flatMap(({ problem }) => problem ?? []);
    if (problems.length === rows.length) throw new InputError([...problems, ...found.warnings].join(' '));
    const patients = new Set(found.series.map(({ patient }) => `${patient.name} ${patient.code}`)).size;
    const warnings = [
      ...found.warnings,
      ...(patients > 1 ? [`${folder} holds series of ${patients} different patients.`] : []),
      ...problems,
      ...rows.flatMap((row) => row.warnings),
    ];
    warnings.forEach((warning) => warn(warning));
    return { json: { series: rows, warnings }, text: textOf(rows) };
  },
});
