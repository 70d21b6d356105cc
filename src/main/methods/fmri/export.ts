/** Writes a result as files that other programs read. */
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { byOnset } from '../../../core/eeg/events.ts';
import { survivingValues } from '../../../core/fmri/maps/clusters.ts';
import type { FmriResult } from '../../../core/fmri/result.ts';
import { type Affine, invert } from '../../../core/space/affine.ts';
import { type Grid, maskOf, scatter, voxelCount } from '../../../core/space/grid.ts';
import { nearest, resample } from '../../../core/space/resample.ts';
import type { ReadMap } from '../../../shared/fmri/findings.ts';
import { delimitedText } from '../../../core/formats/delimited.ts';
import { eventTable, fslText } from '../../../core/formats/events/write-table.ts';
import { encodeNifti } from '../../../core/formats/nifti/write.ts';
import { writeAllAtomically } from '../../frame/files/atomic.ts';

type Output = { name: string; content: string | Uint8Array };

export const CLUSTERS_ENDING = '_clusters';
const STATISTIC_ENDINGS = { F: 'F', 'T+': 'Tpos', 'T-': 'Tneg' };

function niftiFile(stem: string, ...image: Parameters<typeof encodeNifti>): Output {
  return { name: `${stem}.nii.gz`, content: gzipSync(encodeNifti(...image), { level: 1 }) };
}

/** The clusters also go onto the T1's own grid, which is what a navigation system holds. */
function mapFiles(map: ReadMap, conditionStem: string, { toT1, t1Grid }: FmriResult): Output[] {
  const { grid, voxels } = map.fit;
  const { effectDf, errorDf } = map.field;
  const stem = `${conditionStem}_${STATISTIC_ENDINGS[map.statistic]}`;
  const statistic =
    effectDf === null
      ? { kind: 'T' as const, degrees: [errorDf] }
      : { kind: 'F' as const, degrees: [effectDf, errorDf] };
  const clusters = { grid, values: scatter(grid, voxels, survivingValues(map)) };
  const onT1 = (target: Grid, fromT1: Affine): Output => {
    const values =
      map.clusters.length > 0
        ? resample(clusters, target, nearest, fromT1)
        : new Uint8Array(voxelCount(target));
    return niftiFile(`${stem}${CLUSTERS_ENDING}_t1`, target, values, { statistic });
  };
  return [
    niftiFile(stem, grid, scatter(grid, voxels, map.values), { statistic }),
    niftiFile(stem + CLUSTERS_ENDING, grid, clusters.values, { statistic }),
    ...(toT1 && t1Grid ? [onT1(t1Grid, invert(toT1))] : []),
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

function clusterTable(maps: ReadMap[]): Output {
  const rows = maps.flatMap(({ condition, statistic, threshold, clusters }) =>
    clusters.map(({ members, pFwe, peak, peakPFwe, peakMm, change, pChance, side, lobe, region, mniMm }) => [
      condition,
      statistic,
      threshold,
      members.length,
      pFwe,
      peak,
      peakPFwe,
      ...peakMm,
      change,
      pChance,
      side,
      lobe,
      region,
      ...(mniMm ?? [null, null, null]),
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
    'p_chance',
    'side',
    'lobe',
    'region',
    'mni_x',
    'mni_y',
    'mni_z',
  ];
  return { name: 'clusters.tsv', content: delimitedText([head, ...rows], '\t') };
}

/** Returns the file of each map, unthresholded. */
export function exportResult(folder: string, result: FmriResult, maps: ReadMap[]): string[] {
  const { fit, backdrop } = result;
  const names = [...new Set(maps.map(({ condition }) => condition))];
  const stems = new Map(fileStems(names).map((stem, index) => [names[index], stem]));
  const ofMaps = maps.map((map) => mapFiles(map, stems.get(map.condition)!, result));
  const outputs = [
    ...ofMaps.flat(),
    niftiFile('mask', fit.grid, maskOf(fit.grid, fit.voxels)),
    niftiFile('brain_mask', result.brain.mask.grid, result.brain.mask.values),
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
