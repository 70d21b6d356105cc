import type { ThresholdRule } from '../parameters.ts';
import type { Point } from '../../space/affine.ts';
import { positionMm, voxelsAbove } from '../../space/grid.ts';
import { connectedGroups, neighboursAmong, TOUCHING } from '../../space/neighbours.ts';
import type { StatisticMap } from './maps.ts';
import { clusterPFwe, criticalHeight, peakPFwe } from './random-field.ts';
import { strongestAt } from './response.ts';

export interface MapPeak {
  peak: number;
  peakMm: Point;
  /** How often the same events at other times give so high a peak anywhere in the brain; null without a null. */
  pChance: number | null;
  /** Whether the signal there rises or falls after an event. */
  change: 'increase' | 'decrease';
}

export interface Cluster extends MapPeak {
  /** Places in the fit's mask, the peak first. */
  members: number[];
  pFwe: number;
  peakPFwe: number;
}

export interface ThresholdedMap extends StatisticMap {
  threshold: number;
  /** The rule that was applied: random field theory stands in where there is no null, or one too small for the p. */
  rule: ThresholdRule;
  /** Those in the brain that pass the rule, highest peak first: the first holds the global maximum. */
  clusters: Cluster[];
  /** Those that pass it elsewhere, as in the eyes. */
  outsideBrain: Cluster[];
}

/** The observed map counts as one of the draws, so p is never 0. */
function pAgainst(chancePeaks: Float32Array, peak: number): number {
  return (1 + chancePeaks.filter((value) => value >= peak).length) / (1 + chancePeaks.length);
}

export function changeAt({ tested }: StatisticMap, place: number): MapPeak['change'] {
  return strongestAt(tested, place).t[place] > 0 ? 'increase' : 'decrease';
}

export function peakAt(map: StatisticMap, place: number): MapPeak {
  const { fit, values, chancePeaks } = map;
  return {
    peak: values[place],
    peakMm: positionMm(fit.grid, fit.voxels[place]),
    pChance: chancePeaks ? pAgainst(chancePeaks, values[place]) : null,
    change: changeAt(map, place),
  };
}

function passes(
  { members, pFwe, pChance }: Cluster,
  { clusterRule, clusterP, minVoxels }: ThresholdRule,
): boolean {
  if (clusterRule === 'size') return members.length >= minVoxels;
  return (clusterRule === 'calibrated' ? pChance! : pFwe) < clusterP;
}

export function thresholdMap(map: StatisticMap, wanted: ThresholdRule): ThresholdedMap {
  const { fit, field, values, chancePeaks } = map;
  const canCalibrate = chancePeaks && pAgainst(chancePeaks, Infinity) < wanted.clusterP;
  const rule: ThresholdRule =
    wanted.clusterRule === 'calibrated' && !canCalibrate ? { ...wanted, clusterRule: 'corrected' } : wanted;
  const threshold = criticalHeight(field, rule.voxelP);
  const voxelsPerResel = fit.fwhmVoxels.reduce((product, fwhm) => product * fwhm);
  const isInBrain = (place: number): boolean => fit.inBrain?.[place] !== 0;
  // A cluster that reaches out of the brain takes its peak from the part inside.
  const above = [...voxelsAbove(values, threshold)].sort(
    (a, b) => Number(isInBrain(b)) - Number(isInBrain(a)) || values[b] - values[a],
  );
  const passing = connectedGroups(above, neighboursAmong(fit.grid, fit.voxels, TOUCHING.edges))
    .map((members): Cluster => ({
      members,
      ...peakAt(map, members[0]),
      pFwe: clusterPFwe(field, fit.resels, threshold, members.length / voxelsPerResel),
      peakPFwe: peakPFwe(field, fit.resels, values.length, values[members[0]]),
    }))
    .filter((cluster) => passes(cluster, rule));
  const { clusters = [], outsideBrain = [] } = Object.groupBy(passing, ({ members }) =>
    2 * members.filter(isInBrain).length >= members.length ? 'clusters' : 'outsideBrain',
  );
  return { ...map, threshold, rule, clusters, outsideBrain };
}

/** The map with 0 outside its clusters. */
export function survivingValues({ values, clusters }: ThresholdedMap): Float32Array {
  const surviving = new Float32Array(values.length);
  for (const { members } of clusters) for (const place of members) surviving[place] = values[place];
  return surviving;
}
