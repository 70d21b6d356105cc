import type { LineSeriesOption } from 'echarts';
import type { NetworkControl } from '../../../core/networks/network-control.analysis.ts';
import type { Change } from '../../../core/networks/network-control-level.task.ts';
import { formatNumber } from '../../format.ts';
import { KIND_TITLES } from '../wording.ts';
import type { Figure } from '../../figures/figure.ts';
import type { Palette } from '../../figures/palette.ts';

const PANELS = [
  { key: 'correlation', name: '2D correlation with the original', scale: 1, max: 1 },
  { key: 'meanLink', name: 'Mean link (% of epochs)', scale: 100, max: undefined },
] as const;
const KINDS = ['all', 'discharge'] as const;

/** Structure and strength side by side, as the ratio or the burden of simulated discharges grows. */
export function controlFigure(control: NetworkControl, swept: 'ratio' | 'burden', palette: Palette): Figure {
  const levels = swept === 'ratio' ? control.byRatio : control.byBurden;
  const across = swept === 'ratio' ? 1 : 100;
  const series = PANELS.flatMap(({ key, scale }, panel) =>
    KINDS.flatMap((kind, index): LineSeriesOption[] => {
      const points = (sds: number): (number | null)[][] =>
        levels.map((level) => [across * level[swept], valueOf(level[kind], key, sds, scale)]);
      const common = {
        type: 'line',
        name: `${KIND_TITLES[kind]} epochs`,
        color: palette.series[index],
        xAxisIndex: panel,
        yAxisIndex: panel,
      } as const;
      const faint = {
        ...common,
        silent: true,
        tooltip: { show: false },
        lineStyle: { width: 0.8, opacity: 0.35 },
      };
      return [
        {
          ...common,
          showSymbol: true,
          symbol: index === 0 ? 'circle' : 'diamond',
          symbolSize: 7,
          data: points(0),
        },
        ...[-1, 1].map((sds) => ({ ...faint, data: points(sds) })),
      ];
    }),
  );
  const name = swept === 'ratio' ? 'Spike-to-background ratio' : 'Burden (% of epochs)';
  return {
    kind: 'chart',
    width: 680,
    height: 260,
    option: {
      legend: {},
      tooltip: { trigger: 'axis', valueFormatter: (value) => formatNumber(value as number, 2) },
      grid: [
        { left: 56, right: '54%' },
        { left: '56%', right: 16 },
      ],
      xAxis: PANELS.map((_, gridIndex) => ({ type: 'value', name, gridIndex, max: 'dataMax' })),
      yAxis: PANELS.map((panel, gridIndex) => ({
        type: 'value',
        name: panel.name,
        nameGap: 34,
        max: panel.max,
        gridIndex,
      })),
      series,
    },
  };
}

function valueOf(change: Change | null, key: keyof Change, sds: number, scale: number): number | null {
  return change && scale * (change[key].mean + sds * change[key].sd);
}
