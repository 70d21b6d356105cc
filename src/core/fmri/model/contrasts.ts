/** From each run's fit to each condition's coefficients over all runs, and their F and T statistics. */
import { CholeskyDecomposition, inverse, Matrix } from 'ml-matrix';
import { sum } from '../../stats/descriptive.ts';
import type { RunDesign, RunFit } from './run-model.ts';

export interface Effects {
  /** Three images for each condition, in order. */
  coefficients: Float32Array[];
  /** Their covariance, for a noise variance of 1. */
  covariance: Matrix;
}

function addScaled(total: Float32Array, image: Float32Array, weight: number): void {
  if (weight !== 0) for (let voxel = 0; voxel < total.length; voxel++) total[voxel] += weight * image[voxel];
}

/** Averages over runs by precision, so that a run with two events does not count like one with fifty. */
export function combineRuns(names: string[], designs: RunDesign[], fits: RunFit[]): Effects {
  const count = fits[0].residualSquares.length;
  const firstRows = designs.map(({ effects }) =>
    names.map((name) => effects.findIndex(({ group }) => group === name)),
  );
  const precisions = fits.map(({ toCoefficients }, run) =>
    firstRows[run].map((row) => (row < 0 ? 0 : toCoefficients.getRowVector(row).norm() ** -2)),
  );
  const coefficients = Array.from({ length: 3 * names.length }, () => new Float32Array(count));
  const covariance = Matrix.zeros(coefficients.length, coefficients.length);
  fits.forEach(({ scores, toCoefficients }, run) => {
    if (toCoefficients.rows === 0) return;
    const weights = coefficients.map((image, index) => {
      const condition = Math.floor(index / 3);
      const share = precisions[run][condition] / sum(precisions.map((each) => each[condition]));
      const row = toCoefficients
        .getRow(Math.max(0, firstRows[run][condition]) + (index % 3))
        .map((value) => share * value);
      row.forEach((weight, score) => addScaled(image, scores.subarray(score * count), weight));
      return row;
    });
    covariance.add(new Matrix(weights).mmul(new Matrix(weights).transpose()));
  });
  return { coefficients, covariance };
}

export function effectsOfCondition({ coefficients, covariance }: Effects, condition: number): Effects {
  const [first, last] = [3 * condition, 3 * condition + 2];
  return {
    coefficients: coefficients.slice(first, last + 1),
    covariance: covariance.subMatrix(first, last, first, last),
  };
}

/** Tests whether any of the coefficients differs from 0. */
export function fStatistic({ coefficients, covariance }: Effects, variances: Float32Array): Float32Array {
  const decorrelate = inverse(new CholeskyDecomposition(covariance).lowerTriangularMatrix);
  const statistic = new Float32Array(variances.length);
  for (const weights of decorrelate.to2DArray()) {
    const part = new Float32Array(variances.length);
    weights.forEach((weight, index) => addScaled(part, coefficients[index], weight));
    part.forEach(
      (value, voxel) => (statistic[voxel] += value ** 2 / (coefficients.length * variances[voxel])),
    );
  }
  return statistic;
}

/** Tests the first coefficient, that of the canonical response. */
export function tStatistic({ coefficients, covariance }: Effects, variances: Float32Array): Float32Array {
  return coefficients[0].map((value, voxel) => value / Math.sqrt(variances[voxel] * covariance.get(0, 0)));
}
