import type { LineSeriesOption } from 'echarts';
import type { GpfaResult } from '../../../core/gpfa/gpfa.analysis.ts';
import type { ProfilePoint } from '../../../core/gpfa/profile.ts';
import { comparingChart } from '../../figures/chart-parts.ts';
import type { Figure } from '../../figures/figure.ts';
import type { Palette } from '../../figures/palette.ts';

/** Marks found and other detections, at each threshold, with the one in use. */
export function profileFigure({ againstMarks, method }: GpfaResult, palette: Palette, width = 680): Figure {
  const { profile, chosen, tolerance } = againstMarks!;
  const line = (
    name: string,
    colour: number,
    valueOf: (point: ProfilePoint) => number,
  ): LineSeriesOption => ({
    type: 'line',
    name,
    color: palette.series[colour],
    data: profile.map((point) => [Math.round(100 * point.level), Math.round(valueOf(point))]),
  });
  const inUse: LineSeriesOption['markLine'] = {
    symbol: 'none',
    silent: true,
    data: [{ xAxis: 100 * chosen.level }],
    lineStyle: { color: palette.textMuted, type: 'dashed' },
    label: { formatter: 'In use', position: 'insideStartTop', color: palette.textMuted },
  };
  return comparingChart(width, 250, {
    grid: { right: 56, top: 36 },
    xAxis: {
      name: method === 'robust' ? 'Threshold (score, %)' : 'Threshold (percentile)',
      min: 0,
      max: 100,
    },
    yAxis: [
      { name: 'Marks found (%)', min: 0, max: 100, nameGap: 34 },
      {
        name: 'Others found',
        minInterval: 1,
        nameGap: 40,
        splitLine: { show: false },
        alignTicks: false,
      },
    ],
    series: [
      { ...line('Found by +1 s', 0, ({ lenient }) => 100 * lenient.truePositiveRate), markLine: inUse },
      {
        ...line('Found by +0.5 s', 2, ({ strict }) => 100 * strict.truePositiveRate),
        lineStyle: { type: 'dashed' },
      },
      { ...line('Others found', 1, (point) => point[tolerance].falsePositives), yAxisIndex: 1 },
    ],
  });
}
