import type { SeriesOption } from 'echarts';
import { ALPHA_BANDS, FEATURE_SET_TITLES } from '../../../core/alpha/features.ts';
import { LOG_SHARE_GRID } from '../../../core/cohorts/alpha-distributions.ts';
import type { AlphaComparison } from '../../../core/cohorts/alpha.ts';
import { chart, LINE_LEGEND } from '../../figures/chart-parts.ts';
import type { Figure } from '../../figures/figure.ts';
import type { Palette } from '../../figures/palette.ts';
import { shadedBand, smallMultiples } from '../../figures/small-multiples.ts';
import { groupColour } from './box-plots.ts';

/** Varatharajah 2021, Fig. 6. */
export function intervalsFigure(
  intervals: NonNullable<AlphaComparison['intervals']>,
  palette: Palette,
  width = 680,
): Figure {
  const names = intervals[0].groups.map(({ name }) => name);
  const titles = intervals.map(({ featureSet }) => FEATURE_SET_TITLES[featureSet]);
  const { height, ...frame } = smallMultiples(titles, {
    width,
    columns: titles.length,
    plotHeight: 26 * names.length + 12,
    left: 96,
    top: 26,
  });
  return chart(width, height, {
    ...frame,
    xAxis: titles.map((_, gridIndex) => ({
      gridIndex,
      type: 'value',
      scale: true,
      splitNumber: 3,
      name: 'Mean score',
      nameGap: 22,
    })),
    yAxis: titles.map((_, gridIndex) => ({
      gridIndex,
      type: 'category',
      inverse: true,
      data: names,
      axisLabel: { show: gridIndex === 0, width: 84, overflow: 'truncate' },
    })),
    series: intervals.flatMap(({ groups }, panel) =>
      groups.flatMap(({ mean, halfWidth }, row): SeriesOption[] => {
        const common = {
          xAxisIndex: panel,
          yAxisIndex: panel,
          color: groupColour(palette, row),
          silent: true,
        };
        const ends = [mean - halfWidth, mean + halfWidth].map((end) => [end, row]);
        return [
          { ...common, type: 'line', data: ends, lineStyle: { width: 2 } },
          { ...common, type: 'scatter', data: [[mean, row]], symbolSize: 9, itemStyle: { opacity: 1 } },
        ];
      }),
    ),
  });
}

/** Fig. 3A: a row for each band, and a column for each pair of derivations. */
export function cumulativesFigure(
  cumulatives: NonNullable<AlphaComparison['cumulatives']>,
  derivations: readonly string[],
  palette: Palette,
  width = 680,
): Figure {
  const lefts = derivations.filter((_, index) => index % 2 === 0);
  const titles = ALPHA_BANDS.flatMap(({ name }) => lefts.map((left) => `${left}, ${name}`));
  const { height, ...frame } = smallMultiples(titles, {
    width,
    columns: lefts.length,
    plotHeight: 104,
    left: 40,
    top: 46,
  });
  const hasOpen = cumulatives.some(({ eyes }) => eyes === 'open');
  const names = cumulatives.map(({ group, eyes }) => (hasOpen ? `${group}, eyes ${eyes}` : group));
  const percents = LOG_SHARE_GRID.map((level) => 100 * Math.exp(level));
  return chart(width, height, {
    ...frame,
    legend: { ...LINE_LEGEND, data: names, selectedMode: false },
    xAxis: titles.map((_, gridIndex) => ({
      gridIndex,
      type: 'log',
      min: 1,
      max: 100,
      name: gridIndex >= lefts.length ? 'Share of power (%)' : '',
      nameGap: 22,
    })),
    yAxis: titles.map((_, gridIndex) => ({ gridIndex, type: 'value', min: 0, max: 1, interval: 0.5 })),
    series: cumulatives.flatMap(({ curves, eyes }, index) =>
      curves.flatMap(({ mean, halfWidth }, panel): SeriesOption[] => {
        const color = eyes === 'open' ? palette.textMuted : groupColour(palette, index);
        const common = { xAxisIndex: panel, yAxisIndex: panel, color };
        const [low, high] = [-1, 1].map((sign) => mean.map((value, at) => value + sign * halfWidth[at]));
        return [
          shadedBand(percents, low, high, common),
          {
            ...common,
            type: 'line',
            name: names[index],
            silent: true,
            lineStyle: { type: eyes === 'open' ? 'dashed' : 'solid' },
            data: mean.map((value, at) => [percents[at], value]),
          },
        ];
      }),
    ),
  });
}
