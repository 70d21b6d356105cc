import type { SortResult } from '../../../core/spikes/sort.analysis.ts';
import { comparingChart, LINE_LEGEND, rule } from '../../figures/chart-parts.ts';
import type { Figure } from '../../figures/figure.ts';
import type { Palette } from '../../figures/palette.ts';

const RANKS = ['Largest', '2nd', '3rd', '4th', '5th', '6th'];

/** Cluster sizes against temperature: a real class shows as a plateau above the smallest class. */
export function temperatureFigure(
  { diagram, minClassSize }: SortResult,
  temperature: number,
  palette: Palette,
  width: number,
): Figure {
  const lines = RANKS.map((name, rank) => ({
    type: 'line' as const,
    name,
    data: diagram.flatMap((step) => (step.sizes[rank] ? [[step.temperature, step.sizes[rank]]] : [])),
  }));
  return comparingChart(width, 220, {
    legend: LINE_LEGEND,
    xAxis: { type: 'value', name: 'Temperature', max: 'dataMax' },
    yAxis: { type: 'log', name: 'Events in the cluster', nameGap: 38, min: 1 },
    series: [...lines, rule({ xAxis: temperature }, palette), rule({ yAxis: minClassSize }, palette)],
  });
}
