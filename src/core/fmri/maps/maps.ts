import type { Fit, FittedCondition } from '../model/fit.ts';
import type { RandomField } from './random-field.ts';

export const STATISTICS = ['F', 'T+', 'T-'] as const;
export type Statistic = (typeof STATISTICS)[number];

/** The condition named by the F map over all conditions. */
export const ALL_CONDITIONS = 'all conditions';

/** A value for each voxel of the fit's mask. High values are evidence in all three: `T-` holds minus T. */
export interface StatisticMap {
  fit: Fit;
  condition: string;
  statistic: Statistic;
  field: RandomField;
  values: Float32Array;
  /** The conditions that the map tests. */
  tested: FittedCondition[];
  /** The highest value of each refit with the events at other times; absent when no such null was made. */
  chancePeaks?: Float32Array;
}

function isSameTest(names: string[], tested: FittedCondition[]): boolean {
  return names.length === tested.length && names[0] === tested[0].name;
}

export function mapsOf(fit: Fit): StatisticMap[] {
  const map = (
    condition: string,
    statistic: Statistic,
    values: Float32Array,
    tested: FittedCondition[],
  ): StatisticMap => ({
    fit,
    condition,
    statistic,
    values,
    tested,
    chancePeaks: fit.chance?.find((each) => isSameTest(each.tested, tested))?.peaks[statistic],
    field: { effectDf: statistic === 'F' ? 3 * tested.length : null, errorDf: fit.errorDf },
  });
  return [
    ...fit.conditions.flatMap((each) => [
      map(each.name, 'F', each.f, [each]),
      map(each.name, 'T+', each.t, [each]),
      map(
        each.name,
        'T-',
        each.t.map((t) => -t),
        [each],
      ),
    ]),
    ...(fit.jointF ? [map(ALL_CONDITIONS, 'F', fit.jointF, fit.conditions)] : []),
  ];
}
