import type { Network } from '../../../core/networks/network.ts';
import { ratioText } from '../wording.ts';
import type { Figure } from '../../figures/figure.ts';
import type { Palette } from '../../figures/palette.ts';

const LINES = [
  { key: 'clustering', name: 'Clustering', dash: 'solid' },
  { key: 'pathLength', name: 'Path length', dash: 'solid' },
  { key: 'smallWorld', name: 'Small-world index', dash: 'dashed' },
] as const;

/** The graph measures as more links are kept. The upright line is the density of the headline figures. */
export function densityFigure({ densityCurve, density }: Network, palette: Palette): Figure {
  const markLine = {
    silent: true,
    symbol: 'none',
    label: { show: false },
    lineStyle: { color: palette.textMuted, type: 'dotted' as const },
    data: [{ xAxis: 100 * density }, { yAxis: 1 }],
  };
  return {
    kind: 'chart',
    width: 680,
    height: 250,
    option: {
      legend: {},
      tooltip: { trigger: 'axis', valueFormatter: (value) => ratioText(value as number) },
      xAxis: { type: 'value', name: 'Edge density (% of links kept)', min: 0, max: 80 },
      yAxis: { type: 'value', name: '× random graphs' },
      series: LINES.map(({ key, name, dash }, index) => ({
        type: 'line',
        name,
        lineStyle: { type: dash },
        data: densityCurve.map((point) => [Math.round(100 * point.density), point[key]]),
        markLine: index === 0 ? markLine : undefined,
      })),
    },
  };
}
