import type { ThresholdedMap } from '../../core/fmri/maps/clusters.ts';
import type { Statistic, StatisticMap } from '../../core/fmri/maps/maps.ts';
import type { ThresholdRule } from '../../core/fmri/parameters.ts';
import type { Point } from '../../core/space/affine.ts';
import { voxelSizesMm } from '../../core/space/grid.ts';
import { formatNumber } from '../format.ts';

export const STATISTIC_TITLES: Record<Statistic, string> = {
  F: 'Any change (F)',
  'T+': 'Increases (T)',
  'T-': 'Decreases (T)',
};

export const SIDES_ASSUMED =
  'The image files do not say which side is left. Check the sides against a known landmark.';

/** The scanner's origin need not lie on the midline, so this much either side of the brain's middle has no side. */
const MIDLINE_MM = 6;

export function mapTitle({ condition, statistic }: StatisticMap): string {
  return `${condition}: ${STATISTIC_TITLES[statistic].replace(/^./, (letter) => letter.toLowerCase())}`;
}

export function positionText(mm: Point): string {
  return mm.map((value) => formatNumber(value, 0)).join(', ');
}

export function sideOf([x]: Point, middleMm: Point): 'Left' | 'Right' | 'Midline' {
  return Math.abs(x - middleMm[0]) < MIDLINE_MM ? 'Midline' : x < middleMm[0] ? 'Left' : 'Right';
}

export function volumeText({ fit }: StatisticMap, voxels: number): string {
  return formatNumber(voxelSizesMm(fit.grid).reduce((product, sizeMm) => product * sizeMm, voxels) / 1000);
}

export function voxelPText(p: number): string {
  return formatNumber(p, 12);
}

export function ruleText({ voxelP, clusterRule, clusterP, minVoxels }: ThresholdRule): string {
  const cluster =
    clusterRule === 'corrected'
      ? `cluster p < ${clusterP} corrected by random field theory`
      : `at least ${minVoxels} voxels, uncorrected`;
  return `voxel p < ${voxelPText(voxelP)}, ${cluster}`;
}

/** What the colour bar measures. */
export function statisticSymbol({ statistic }: ThresholdedMap): string {
  return { F: 'F', 'T+': 'T', 'T-': '−T' }[statistic];
}
