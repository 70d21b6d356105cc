import { argMax, correlation } from '../../stats/descriptive.ts';
import { distance, type Point } from '../../space/affine.ts';
import { positionMm, sameGrid, scatter } from '../../space/grid.ts';
import { survivingValues, type ThresholdedMap } from './clusters.ts';

/** A measure is null when a map has no cluster to take it on. */
export interface Comparison {
  correlation: number;
  thresholdedCorrelation: number | null;
  dice: number | null;
  peakDistanceMm: number;
}

/** Compares two maps over the voxels that both masks hold; null when they lie on different grids. */
export function compareMaps(a: ThresholdedMap, b: ThresholdedMap): Comparison | null {
  const { grid } = a.fit;
  if (!sameGrid(grid, b.fit.grid)) return null;
  const inB = new Set(b.fit.voxels);
  const shared = a.fit.voxels.filter((voxel) => inB.has(voxel));
  const onShared = (map: ThresholdedMap, values: Float32Array): Float32Array => {
    const whole = scatter(grid, map.fit.voxels, values);
    return Float32Array.from(shared, (voxel) => whole[voxel]);
  };
  const [keptA, keptB] = [a, b].map((map) => onShared(map, survivingValues(map)));
  const [sizeA, sizeB] = [keptA, keptB].map((kept) => kept.filter((value) => value > 0).length);
  const overlap = keptA.filter((value, index) => value > 0 && keptB[index] > 0).length;
  return {
    correlation: correlation(onShared(a, a.values), onShared(b, b.values)),
    thresholdedCorrelation: sizeA > 0 && sizeB > 0 ? correlation(keptA, keptB) : null,
    dice: sizeA + sizeB > 0 ? (2 * overlap) / (sizeA + sizeB) : null,
    peakDistanceMm: distance(highestPointMm(a), highestPointMm(b)),
  };
}

/** The peak of the first cluster or, failing that, of the whole map. */
export function highestPointMm({ clusters, fit, values }: ThresholdedMap): Point {
  return clusters[0]?.peakMm ?? positionMm(fit.grid, fit.voxels[argMax(values)]);
}
