/** Statistical maps read back from their files, ours or another program's. */
import { existsSync } from 'node:fs';
import { InputError } from '../../../core/errors.ts';
import type { WholeMap } from '../../../core/fmri/maps/compare.ts';
import { criticalHeight } from '../../../core/fmri/maps/random-field.ts';
import { thresholdRule } from '../../../core/fmri/parameters.ts';
import { type Grid, positionMm } from '../../../core/space/grid.ts';
import { argMax } from '../../../core/stats/descriptive.ts';
import { type ImageFile, openSingleImage, readSingleImage } from '../../frame/files/image-files.ts';
import { CLUSTERS_ENDING } from './export.ts';

export interface MapFile extends WholeMap {
  name: string;
  grid: Grid;
  /** How it was thresholded; null when nothing says how. */
  thresholdedBy: string | null;
}

const NIFTI_ENDING = /(?=\.nii(\.gz)?$)/i;

function statedThreshold({ statistic }: ImageFile): number | null {
  if (!statistic) return null;
  const { kind, degrees } = statistic;
  const field =
    kind === 'T' ? { effectDf: null, errorDf: degrees[0] } : { effectDf: degrees[0], errorDf: degrees[1] };
  return criticalHeight(field, thresholdRule.parse({}).voxelP);
}

/** Thresholded at `given`; else as the clusters exported beside it; else at the usual voxel p, if its header allows. */
export async function readMapFile(path: string, given?: number): Promise<MapFile> {
  const whole = path.replace(new RegExp(`${CLUSTERS_ENDING}${NIFTI_ENDING.source}`), '');
  const file = await openSingleImage(existsSync(whole) ? whole : path);
  const { grid, values } = await readSingleImage(file);
  if (!values.some(Boolean)) throw new InputError(`${file.name} is blank.`);
  const clusters = whole.replace(NIFTI_ENDING, CLUSTERS_ENDING);
  const hasClusters = given === undefined && clusters !== whole && existsSync(clusters);
  const threshold = given ?? statedThreshold(file);
  const surviving = hasClusters
    ? (await readSingleImage(await openSingleImage(clusters))).values
    : values.map((value) => (value > (threshold ?? Infinity) ? value : 0));
  return {
    name: file.name,
    grid,
    values,
    surviving,
    peakMm: positionMm(grid, argMax(surviving.some(Boolean) ? surviving : values)),
    thresholdedBy: hasClusters
      ? 'its exported clusters'
      : threshold === null
        ? null
        : `a height of ${threshold.toFixed(2)}`,
  };
}
