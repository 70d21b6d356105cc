import type { EChartsOption } from 'echarts';
import type { RaterAgreement } from '../../../core/cohorts/agreement.ts';
import { formatPercent } from '../../format.ts';
import type { Figure } from '../../figures/figure.ts';
import { cssColourAt, type Palette } from '../../figures/palette.ts';

/** The counts are written in the cells, so the shading needs no bar. Each row ends with its label's agreement rate. */
export function confusionFigure(
  { confusion: { labels, matrix }, agreementRate }: RaterAgreement,
  palette: Palette,
  width = 680,
): Figure {
  const most = Math.max(1, ...matrix.map((row) => Math.max(...row)));
  const names = { type: 'category', axisTick: { show: false }, axisLine: { show: false } } as const;
  const isCrowded = labels.length > 3;
  const option: EChartsOption = {
    grid: { left: 8, right: 8, top: 24, bottom: 8, outerBoundsMode: 'same' },
    visualMap: { show: false, min: 0, max: most },
    xAxis: {
      ...names,
      data: labels,
      name: 'Second rater',
      axisLabel: { interval: 0, hideOverlap: false, rotate: isCrowded ? 35 : 0 },
    },
    yAxis: [
      {
        ...names,
        data: labels,
        name: 'First rater',
        inverse: true,
        axisLabel: { interval: 0, width: 130, overflow: 'truncate' },
      },
      {
        ...names,
        data: labels.map((label) => formatPercent(agreementRate[label])),
        name: 'Agreement rate',
        inverse: true,
        axisLabel: { interval: 0 },
      },
    ],
    series: {
      type: 'heatmap',
      silent: true,
      data: matrix.flatMap((counts, row) =>
        counts.map((count, column) => ({
          value: [column, row, count],
          itemStyle: {
            color: cssColourAt([palette.surfaceMuted, palette.accent], count / most),
            borderColor: palette.surface,
            borderWidth: 1,
          },
          label: { show: count > 0, color: count > 0.6 * most ? palette.onAccent : palette.text },
        })),
      ),
    },
  };
  return { kind: 'chart', width, height: Math.max(200, 120 + 24 * labels.length), option };
}
