/** Pieces that several charts are put together from. */
import type { EChartsOption, LineSeriesOption, ScatterSeriesOption } from 'echarts';
import type { Figure } from './figure.ts';
import type { Palette } from './palette.ts';

/** A legend whose keys look like lines. */
export const LINE_LEGEND = { icon: 'roundRect', itemHeight: 3 } as const;

export function chart(width: number, height: number, option: EChartsOption): Figure {
  return { kind: 'chart', width, height, option };
}

/** Series to be compared: it has a legend, and a tooltip with all of their values at the pointer. */
export function comparingChart(width: number, height: number, option: EChartsOption): Figure {
  return chart(width, height, { legend: {}, ...option, tooltip: { trigger: 'axis', ...option.tooltip } });
}

/** A dashed line across a chart at one value. */
export function rule(place: { xAxis: number } | { yAxis: number }, palette: Palette): LineSeriesOption {
  const style = { silent: true, symbol: 'none', label: { show: false }, lineStyle: { color: palette.text } };
  return { type: 'line', data: [], markLine: { ...style, data: [place] } };
}

/** A ring round the selected dot, if there is one. */
export function selectionRing(
  dots: readonly number[][],
  selected: number | undefined,
  palette: Palette,
): ScatterSeriesOption {
  return {
    type: 'scatter',
    data: selected === undefined ? [] : dots.slice(selected, selected + 1),
    symbolSize: 14,
    clip: false,
    silent: true,
    itemStyle: { color: 'transparent', borderColor: palette.text, borderWidth: 2 },
  };
}
