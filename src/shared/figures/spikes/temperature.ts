import type { SortResult } from '../../../core/spikes/sort.analysis.ts';
import type { Figure } from '../figure.ts';
import type { Palette } from '../palette.ts';
import { rule } from './detections.ts';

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
  return {
    kind: 'chart',
    width,
    height: 220,
    option: {
      legend: { icon: 'roundRect', itemHeight: 3 },
      tooltip: { trigger: 'axis' },
      xAxis: { type: 'value', name: 'Temperature', max: 'dataMax' },
      yAxis: { type: 'log', name: 'Events in the cluster', nameGap: 38, min: 1 },
      series: [
        ...lines,
        { type: 'line', data: [], markLine: rule({ xAxis: temperature }, palette) },
        { type: 'line', data: [], markLine: rule({ yAxis: minClassSize }, palette) },
      ],
    },
  };
}
