import type { SeriesOption } from 'echarts';
import type { NetworkReference } from '../../../core/networks/reference.ts';
import {
  GRAPH_METRIC_KEYS,
  GRAPH_METRICS,
  type GraphMetrics,
} from '../../../core/networks/standard-networks.ts';
import { chart } from '../../figures/chart-parts.ts';
import type { Figure } from '../../figures/figure.ts';
import type { Palette } from '../../figures/palette.ts';
import { smallMultiples } from '../../figures/small-multiples.ts';

export interface AgeSeries {
  name: string;
  colour: string;
  subjects: NetworkReference['subjects'];
  isPatient?: boolean;
}

/** Up to this age the axis counts months. */
const INFANCY_YEARS = 3;

/** Each graph measure of one method against age (Hu 2023, Figs 2.11 to 2.14). */
export function byAgeFigure(
  sets: readonly AgeSeries[],
  measure: number,
  palette: Palette,
  width = 680,
): Figure {
  const inMonths = sets.every(({ subjects }) => subjects.every(({ ageYears }) => ageYears < INFANCY_YEARS));
  const titles = GRAPH_METRIC_KEYS.map((key) => GRAPH_METRICS[key]);
  const { height, ...frame } = smallMultiples(titles, {
    width,
    columns: titles.length,
    plotHeight: 170,
    left: 44,
    top: 48,
    gap: 48,
  });
  const pointOf = (ageYears: number, metrics: GraphMetrics, key: keyof GraphMetrics): number[][] =>
    metrics[key] === null ? [] : [[inMonths ? 12 * ageYears : ageYears, metrics[key]]];
  return chart(width, height, {
    ...frame,
    legend: { selectedMode: false },
    xAxis: titles.map((_, gridIndex) => ({
      gridIndex,
      type: 'value',
      scale: true,
      splitNumber: 3,
      minInterval: 1,
      name: inMonths ? 'Age (months)' : 'Age (years)',
      nameGap: 22,
    })),
    yAxis: titles.map((_, gridIndex) => ({ gridIndex, type: 'value', scale: true, splitNumber: 4 })),
    series: GRAPH_METRIC_KEYS.flatMap((key, panel) =>
      sets
        .filter(({ subjects }) => subjects.length > 0)
        .map(({ name, colour, subjects, isPatient }): SeriesOption => ({
          type: 'scatter',
          name,
          xAxisIndex: panel,
          yAxisIndex: panel,
          symbol: isPatient ? 'diamond' : 'circle',
          symbolSize: isPatient ? 17 : 7,
          itemStyle: {
            color: colour,
            opacity: isPatient ? 1 : 0.7,
            borderColor: palette.surface,
            borderWidth: isPatient ? 1.5 : 0,
          },
          data: subjects.flatMap(({ ageYears, metrics }) => pointOf(ageYears, metrics[measure], key)),
        })),
    ),
  });
}
