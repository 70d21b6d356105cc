import { inverse, Matrix } from 'ml-matrix';
import { InputError } from '../../errors.ts';
import { dot, sum, variance } from '../../stats/descriptive.ts';
import { BASIS_NAMES } from '../basis.ts';
import type { DesignColumn } from './confounds.ts';
import {
  newDirection,
  orthonormalBasis,
  project,
  type VoxelSeries,
  whiten,
  whitenerOf,
} from './least-squares.ts';
import { correlationsByLag, estimateSerialCorrelation } from './serial-correlation.ts';

/** A run's columns, without those that add nothing to the ones before them. */
export interface RunDesign {
  /** The constant and the drifts. */
  slow: Float64Array[];
  confounds: DesignColumn[];
  /** Three columns for each condition that this run can estimate. */
  effects: DesignColumn[];
  errorDf: number;
}

export interface RunFit {
  lag1: number;
  /** A row for each of the design's effects, a column for each voxel, uncorrelated and of equal noise. */
  scores: Float32Array;
  /** Turns scores into the effects' coefficients. */
  toCoefficients: Matrix;
  residualSquares: Float32Array;
  residuals: Float32Array[];
}

/** Random field theory and the noise model both fail below about this many. */
const FEWEST_ERROR_DF = 10;

export function designRun(
  name: string,
  scans: number,
  drifts: Float64Array[],
  confounds: DesignColumn[],
  conditions: { name: string; columns: Float64Array[] }[],
): RunDesign {
  const slow = [new Float64Array(scans).fill(1), ...drifts];
  let basis = orthonormalBasis(slow);
  const admits = (columns: Float64Array[]): boolean => {
    const grown = [...basis];
    for (const column of columns) {
      const direction = newDirection(grown, column);
      if (!direction) return false;
      grown.push(direction);
    }
    basis = grown;
    return true;
  };
  const kept = confounds.filter(({ values }) => admits([values]));
  const effects = conditions
    .filter(({ columns }) => admits(columns))
    .flatMap(({ name: group, columns }) =>
      columns.map((values, index) => ({ group, name: BASIS_NAMES[index], values })),
    );
  const errorDf = scans - basis.length;
  if (errorDf < FEWEST_ERROR_DF) {
    throw new InputError(
      `${name} has ${scans} volumes, too few for a model of ${basis.length} columns. Use fewer conditions or confounds, or a longer run.`,
    );
  }
  return { slow, confounds: kept, effects, errorDf };
}

/** The share of the variance of a condition's response that the drifts leave; 0 where the run cannot estimate it. */
export function shareBeyondDrifts({ slow: [, ...drifts], effects }: RunDesign, condition: string): number {
  const response = effects.find(({ group }) => group === condition)?.values;
  if (!response) return 0;
  // The cosines are orthogonal to each other and to the constant.
  const taken = sum(drifts.map((drift) => dot(drift, response) ** 2 / dot(drift, drift)));
  return 1 - taken / (response.length * variance(response));
}

export function fitRun(
  series: VoxelSeries,
  { slow, confounds, effects }: RunDesign,
  residualScans: number[],
): RunFit {
  const columns = [...slow, ...[...confounds, ...effects].map(({ values }) => values)];
  const lag1 = estimateSerialCorrelation(series, columns, slow.length);
  const whitener = whitenerOf(correlationsByLag(lag1), slow[0].length);
  const white = columns.map((column) => (whitener ? whiten(whitener, column) : column));
  const basis = orthonormalBasis(white);
  const { scores, ...rest } = project(series, whitener, basis, residualScans);
  // With the effects last, their coefficients depend on their own scores alone.
  const first = columns.length - effects.length;
  const triangle = new Matrix(
    basis.slice(first).map((unit) => white.slice(first).map((column) => dot(unit, column))),
  );
  return {
    lag1,
    scores: scores.subarray(first * series.columns.length),
    toCoefficients: effects.length > 0 ? inverse(triangle) : triangle,
    ...rest,
  };
}
