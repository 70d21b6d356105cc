import { dot } from '../../stats/descriptive.ts';
import { tCritical } from '../../stats/distributions.ts';
import type { Fit, FittedCondition } from '../model/fit.ts';
import type { Point } from '../../space/affine.ts';
import { voxelAt } from '../../space/grid.ts';
import type { StatisticMap } from './maps.ts';

/** The change of signal after one event, with the half-width of its 95% confidence interval. */
export type FittedResponse = { seconds: number; percent: number; marginPercent: number }[];

const MOST_POINTS = 100;

/** The place in the fit's mask of the voxel at a position; null outside the mask. */
export function placeAt(fit: Fit, mm: Point): number | null {
  const place = fit.voxels.indexOf(voxelAt(fit.grid, mm) ?? -1);
  return place < 0 ? null : place;
}

/** The condition with the highest F at a voxel. */
export function strongestAt(conditions: readonly FittedCondition[], place: number): FittedCondition {
  return conditions.reduce((best, each) => (each.f[place] > best.f[place] ? each : best));
}

export function responsesAt(
  { fit, tested }: StatisticMap,
  place: number,
): { name: string; response: FittedResponse }[] {
  return tested.map((condition) => ({
    name: condition.name,
    response: fittedResponse(fit, condition, place),
  }));
}

function fittedResponse(fit: Fit, condition: FittedCondition, place: number): FittedResponse {
  const { curves, coefficients, covariance, stepSeconds } = condition;
  const here = coefficients.map((image) => image[place]);
  const margin = tCritical(0.025, fit.errorDf) * fit.noisePercent[place];
  const stride = Math.ceil(curves[0].length / MOST_POINTS);
  return Array.from({ length: Math.ceil(curves[0].length / stride) }, (_, index) => {
    const shapes = curves.map((curve) => curve[index * stride]);
    return {
      seconds: index * stride * stepSeconds,
      percent: dot(shapes, here),
      marginPercent:
        margin *
        Math.sqrt(
          dot(
            shapes,
            covariance.map((row) => dot(row, shapes)),
          ),
        ),
    };
  });
}
