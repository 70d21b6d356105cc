import { argMax, correlation } from '../../stats/descriptive.ts';
import { distance, type Point } from '../../space/affine.ts';
import { positionMm, sameGrid, scatter } from '../../space/grid.ts';
import { survivingValues, type ThresholdedMap } from './clusters.ts';

/** A measure is null when a map has no cluster to take it on. */
export interface MapComparison {
  correlation: number;
  thresholdedCorrelation: number | null;
  dice: number | null;
  peakDistanceMm: number;
}

/** A map over its whole grid: its values, those that pass its threshold, and its global maximum. */
export interface WholeMap {
  values: Float32Array;
  surviving: Float32Array;
  peakMm: Point;
}

/** Over the voxels that both analysed, which are those that are 0 in neither unless `shared` names them. */
export function compareWholeMaps(
  a: WholeMap,
  b: WholeMap,
  shared = Int32Array.from(a.values.keys()).filter((voxel) => a.values[voxel] !== 0 && b.values[voxel] !== 0),
): MapComparison {
  const onShared = (whole: Float32Array): Float32Array => Float32Array.from(shared, (voxel) => whole[voxel]);
  const [keptA, keptB] = [a, b].map(({ surviving }) => onShared(surviving));
  const [sizeA, sizeB] = [keptA, keptB].map((kept) => kept.filter((value) => value > 0).length);
  const overlap = keptA.filter((value, index) => value > 0 && keptB[index] > 0).length;
  return {
    correlation: correlation(onShared(a.values), onShared(b.values)),
    thresholdedCorrelation: sizeA > 0 && sizeB > 0 ? correlation(keptA, keptB) : null,
    dice: sizeA + sizeB > 0 ? (2 * overlap) / (sizeA + sizeB) : null,
    peakDistanceMm: distance(a.peakMm, b.peakMm),
  };
}

/** Compares two maps over the voxels that both masks hold; null when they lie on different grids. */
export function compareMaps(a: ThresholdedMap, b: ThresholdedMap): MapComparison | null {
  const { grid } = a.fit;
  if (!sameGrid(grid, b.fit.grid)) return null;
  const inB = new Set(b.fit.voxels);
  const whole = (map: ThresholdedMap): WholeMap => ({
    values: scatter(grid, map.fit.voxels, map.values),
    surviving: scatter(grid, map.fit.voxels, survivingValues(map)),
    peakMm: highestPointMm(map),
  });
  return compareWholeMaps(
    whole(a),
    whole(b),
    a.fit.voxels.filter((voxel) => inB.has(voxel)),
  );
}

/** The peak of the first cluster or, failing that, of the whole brain. */
export function highestPointMm({ clusters, fit, values }: ThresholdedMap): Point {
  return (
    clusters[0]?.peakMm ??
    positionMm(
      fit.grid,
      fit.voxels[argMax(values.map((value, place) => (fit.inBrain?.[place] === 0 ? -Infinity : value)))],
    )
  );
}
