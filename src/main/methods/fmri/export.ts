/** Writes a result as files that other programs read. */
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { byOnset } from '../../../core/eeg/events.ts';
import { survivingValues, type ThresholdedMap } from '../../../core/fmri/maps/clusters.ts';
import type { FmriResult } from '../../../core/fmri/result.ts';
import { maskOf, scatter } from '../../../core/space/grid.ts';
import { delimitedText } from '../../../core/formats/delimited.ts';
import { eventTable, fslText } from '../../../core/formats/events/write-table.ts';
import { encodeNifti } from '../../../core/formats/nifti/write.ts';
import { writeAllAtomically } from '../../frame/files/atomic.ts';

type Output = { name: string; content: string | Uint8Array };

const STATISTIC_ENDINGS = { F: 'F', 'T+': 'Tpos', 'T-': 'Tneg' };

function niftiFile(stem: string, ...image: Parameters<typeof encodeNifti>): Output {
  return { name: `${stem}.nii.gz`, content: gzipSync(encodeNifti(...image), { level: 1 }) };
}

function mapFiles(map: ThresholdedMap, conditionStem: string): Output[] {
  const { grid, voxels } = map.fit;
  const { effectDf, errorDf } = map.field;
  const stem = `${conditionStem}_${STATISTIC_ENDINGS[map.statistic]}`;
  const statistic =
    effectDf === null
      ? { kind: 'T' as const, degrees: [errorDf] }
      : { kind: 'F' as const, degrees: [effectDf, errorDf] };
  return [
    niftiFile(stem, grid, scatter(grid, voxels, map.values), { statistic }),
    niftiFile(`${stem}_clusters`, grid, scatter(grid, voxels, survivingValues(map)), { statistic }),
  ];
}

/** Onsets count from the first volume in the run's files, dropped or not. */
function runFiles({ fit, runs }: FmriResult, index: number, stems: Map<string, string>): Output[] {
  const { dropped, trSeconds, motion, scans } = runs[index];
  const { columns } = fit.designs[index];
  const events = fit.conditions.map(({ name, spans }) =>
    spans[index].map(({ onset, duration }) => ({
      onset: onset + dropped * trSeconds,
      duration,
      label: name,
    })),
  );
  const design = [
    columns.map(({ group, name }) => `${group}: ${name}`),
    ...Array.from({ length: scans }, (_, scan) => columns.map(({ values }) => values[scan])),
  ];
  const files = [
    { name: 'timing_events.tsv', content: eventTable(events.flat().sort(byOnset), '\t').text },

    ...fit.conditions.map(({ name }, condition) => ({
      name: `timing_${stems.get(name)}.txt`,
      content: fslText(events[condition]),
    })),
    { name: 'design.tsv', content: delimitedText(design, '\t') },
    ...(motion
      ? [
          {
            name: 'motion.txt',
            content: motion
              .map((row) => `${row.map((value) => value.toExponential(7)).join(' ')}\n`)
              .join(''),
          },
        ]
      : []),
  ];
  return files.map(({ name, content }) => ({ name: `run-${index + 1}_${name}`, content }));
}

function clusterTable(maps: ThresholdedMap[]): Output {
  const rows = maps.flatMap(({ condition, statistic, threshold, clusters }) =>
    clusters.map(({ members, pFwe, peak, peakPFwe, peakMm, change }) => [
      condition,
      statistic,
      threshold,
      members.length,
      pFwe,
      peak,
      peakPFwe,
      ...peakMm,
      change,
    ]),
  );
  const head = [
    'condition',
    'statistic',
    'threshold',
    'voxels',
    'p_fwe',
    'peak',
    'peak_p_fwe',
    'x_mm',
    'y_mm',
    'z_mm',
    'change',
  ];
  return { name: 'clusters.tsv', content: delimitedText([head, ...rows], '\t') };
}

/** Returns the file of each map, unthresholded. */
export function exportResult(folder: string, result: FmriResult, maps: ThresholdedMap[]): string[] {
  const { fit, backdrop } = result;
  const names = [...new Set(maps.map(({ condition }) => condition))];
  const stems = new Map(fileStems(names).map((stem, index) => [names[index], stem]));
  const ofMaps = maps.map((map) => mapFiles(map, stems.get(map.condition)!));
  const outputs = [
    ...ofMaps.flat(),
    niftiFile('mask', fit.grid, maskOf(fit.grid, fit.voxels)),
    niftiFile(result.toT1 ? 't1_coregistered' : 'mean_bold', backdrop.grid, backdrop.values),
    clusterTable(maps),
    ...result.runs.flatMap((_, index) => runFiles(result, index, stems)),
  ];
  writeAllAtomically(outputs.map(({ name, content }) => ({ path: join(folder, name), content })));
  return ofMaps.map(([{ name }]) => join(folder, name));
}

/** A part of a file name for each label. Labels that differ only in what a name cannot hold get a number. */
function fileStems(labels: readonly string[]): string[] {
  const stems = labels.map((label) =>
    (label.match(/[\p{L}\p{N}]+/gu) ?? ['condition']).join('-').slice(0, 40),
  );
  const isShared = (stem: string): boolean =>
    stems.filter((other) => other.toLowerCase() === stem.toLowerCase()).length > 1;
  return stems.map((stem, index) => (isShared(stem) ? `${stem}_${index + 1}` : stem));
}
