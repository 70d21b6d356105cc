/** One model of the noise's correlation over time for a whole run, as SPM12 estimates it (Friston et al. 2002). */
import { dot } from '../../stats/descriptive.ts';
import { fCritical } from '../../stats/distributions.ts';
import { minimiseBetween } from '../../stats/minimise.ts';
import { evenlySpaced } from '../../space/grid.ts';
import { orthonormalBasis, project, type VoxelSeries, whiten, whitenerOf } from './least-squares.ts';

const EXPANSION_POINT = 0.2;
const LAGS = 5;
const RESPONSIVE_P = 0.001;
/** Neighbouring voxels share their noise, so more than this add time and no precision. */
const MOST_POOLED = 3000;
const FEWEST_POOLED = 30;
/** The model is positive definite for any lag-1 correlation in this range. */
const LAG_1_RANGE = [-0.4, 0.66];

/** An AR(1) process of coefficient 0.2, expanded to first order about that coefficient. */
export function correlationsByLag(lag1: number): number[] {
  const excess = lag1 / EXPANSION_POINT - 1;
  return Array.from({ length: LAGS + 1 }, (_, lag) => EXPANSION_POINT ** lag * (1 + lag * excess));
}

/**
 * The lag-1 correlation that maximises the restricted likelihood over the voxels that respond to the design.
 * `columns` starts with `slowCount` drifts and the constant, which do not count as a response.
 */
export function estimateSerialCorrelation(
  series: VoxelSeries,
  columns: Float64Array[],
  slowCount: number,
): number {
  const pooled = responsiveVoxels(series, columns, slowCount);
  const scans = columns[0].length;
  const deviance = (lag1: number): number => {
    const whitener = whitenerOf(correlationsByLag(lag1), scans);
    if (!whitener) return Infinity;
    const white = columns.map((column) => whiten(whitener, column));
    const basis = orthonormalBasis(white);
    const squares = project(pooled, whitener, basis).residualSquares.reduce(
      (total, value) => total + value,
      0,
    );
    let total = (scans - columns.length) * Math.log(squares);
    for (let scan = 0; scan < scans; scan++) total += 2 * Math.log(whitener.factor[scan * whitener.band]);
    return basis.reduce((sum, unit, index) => sum + 2 * Math.log(dot(unit, white[index]) || 1), total);
  };
  return minimiseBetween(deviance, LAG_1_RANGE[0], LAG_1_RANGE[1], 1e-3);
}

/** Each is scaled to the same residual variance. When hardly any voxel responds, all are pooled. */
function responsiveVoxels(series: VoxelSeries, columns: Float64Array[], slowCount: number): VoxelSeries {
  const { scores, residualSquares } = project(series, null, orthonormalBasis(columns));
  const scans = columns[0].length;
  const effects = columns.length - slowCount;
  // As in SPM, the drifts cost no degrees of freedom in this test.
  const errorDf = scans - effects - 1;
  const least = effects === 0 ? 0 : (fCritical(RESPONSIVE_P, effects, errorDf) * effects) / errorDf;
  const everyVoxel = [...series.columns.keys()].filter((voxel) => residualSquares[voxel] > 0);
  const responsive = everyVoxel.filter((voxel) => {
    let explained = 0;
    for (let row = slowCount; row < columns.length; row++)
      explained += scores[row * residualSquares.length + voxel] ** 2;
    return explained > least * residualSquares[voxel];
  });
  const pool = responsive.length < FEWEST_POOLED ? everyVoxel : responsive;
  const chosen = evenlySpaced(pool.length, MOST_POOLED).map((index) => pool[index]);
  const scales = chosen.map((voxel) => residualSquares[voxel] ** -0.5);
  const signal = new Float32Array(scans * chosen.length);
  for (let scan = 0, at = 0; scan < scans; scan++) {
    for (let i = 0; i < chosen.length; i++)
      signal[at++] = scales[i] * series.signal[scan * series.width + series.columns[chosen[i]]];
  }
  return { signal, width: chosen.length, columns: Int32Array.from(chosen.keys()) };
}
