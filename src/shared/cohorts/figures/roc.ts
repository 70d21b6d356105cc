import type { EChartsOption } from 'echarts';
import { FEATURE_SET_TITLES } from '../../../core/alpha/features.ts';
import { type SplitClassification, ROC_GRID } from '../../../core/cohorts/alpha-splits.ts';
import type { Figure } from '../../figures/figure.ts';
import type { Palette } from '../../figures/palette.ts';
import { shadedBand } from '../../figures/small-multiples.ts';

const DASHES = ['solid', 'dashed', 'dotted'] as const;
const SIDE = 230;

/** The mean curve of each feature set, for one pair of groups. */
export function rocFigure(curves: readonly SplitClassification[], palette: Palette, width = 680): Figure {
  const colours = [palette.text, palette.series[2], palette.series[3]];
  const axis = { type: 'value', min: 0, max: 1, interval: 0.25 } as const;
  const option: EChartsOption = {
    grid: { left: 56, top: 10, width: SIDE, height: SIDE, outerBoundsMode: 'none' },
    legend: {
      orient: 'vertical',
      left: SIDE + 72,
      top: 70,
      itemGap: 14,
      textStyle: { lineHeight: 15 },
      itemWidth: 26,
      itemStyle: { opacity: 0 },
    },
    xAxis: { ...axis, name: 'False-positive rate' },
    yAxis: { ...axis, name: 'True-positive rate', nameGap: 38 },
    series: [
      {
        type: 'line',
        silent: true,
        data: [
          [0, 0],
          [1, 1],
        ],
        lineStyle: { color: palette.borderStrong, width: 1 },
      },
      ...curves.flatMap(({ band }, index) =>
        band ? [shadedBand(ROC_GRID, band.low, band.high, { color: colours[index] })] : [],
      ),
      ...curves.map(({ featureSet, auc, sd, meanRoc }, index) => ({
        type: 'line' as const,
        name: `${FEATURE_SET_TITLES[featureSet]}\nAUC ${auc.toFixed(2)} ± ${(sd.auc || 0).toFixed(2)}`,
        color: colours[index],
        lineStyle: { type: DASHES[index], width: 2 },
        clip: false,
        data: [[0, 0], ...meanRoc.map((rate, step) => [ROC_GRID[step], rate])],
      })),
    ],
  };
  return { kind: 'chart', width, height: SIDE + 56, option };
}
