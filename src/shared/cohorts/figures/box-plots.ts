import type { EChartsOption, SeriesOption } from 'echarts';
import { quantile } from '../../../core/stats/descriptive.ts';
import { cellText } from '../table.ts';
import type { Figure } from '../../figures/figure.ts';
import type { Palette } from '../../figures/palette.ts';

export interface Dot {
  value: number | null;
  name: string;
  /** Handed back on a click. */
  member: number;
}

export interface BoxPlot {
  title: string;
  /** The dots of each box. */
  samples: readonly (readonly Dot[])[];
}

const PANEL = { height: 150, top: 28, foot: 32, left: 44 };
const NARROWEST_PANEL = 160;
const WIDTH_A_BOX = 56;
const DOT_OFFSETS = [0, -6, 6, -12, 12];
/** Whiskers end at the last value within this many interquartile ranges of the box (Tukey). */
const WHISKER_REACH = 1.5;

export function groupColour(palette: Palette, index: number): string {
  return palette.series[index % palette.series.length];
}

function fiveNumbers(values: readonly number[]): number[] {
  const [low, middle, high] = [0.25, 0.5, 0.75].map((share) => quantile(values, share));
  const within = values.filter(
    (value) => value >= low - WHISKER_REACH * (high - low) && value <= high + WHISKER_REACH * (high - low),
  );
  return [Math.min(low, ...within), low, middle, high, Math.max(high, ...within)];
}

/** Small box plots in rows, each with a box for every name and a dot for every subject. */
export function boxPlotsFigure(
  plots: readonly BoxPlot[],
  names: readonly string[],
  palette: Palette,
  width = 680,
): Figure {
  const fitting = Math.max(
    1,
    Math.floor(width / Math.max(NARROWEST_PANEL, PANEL.left + WIDTH_A_BOX * names.length)),
  );
  const rows = Math.ceil(plots.length / fitting);
  const columns = Math.ceil(plots.length / rows);
  const [step, rowHeight] = [width / columns, PANEL.top + PANEL.height + PANEL.foot];
  const places = plots.map((_, index) => ({
    left: (index % columns) * step + PANEL.left,
    top: Math.floor(index / columns) * rowHeight + PANEL.top,
  }));
  const plotWidth = step - PANEL.left - 10;

  const series = plots.flatMap(({ samples }, index): SeriesOption[] => {
    const shown = samples.map((dots) => dots.filter(({ value }) => Number.isFinite(value)));
    const axes = { xAxisIndex: index, yAxisIndex: index };
    const boxes = shown.map((dots, box) => ({
      value: dots.length > 0 ? fiveNumbers(dots.map(({ value }) => value!)) : [],
      itemStyle: { color: palette.surfaceMuted, borderColor: groupColour(palette, box), borderWidth: 1.3 },
    }));
    const dots = shown.flatMap((own, box) =>
      own.map(({ value, name, member }, turn) => ({
        value: [box, value!],
        name: `${name}: ${cellText(value, '')}`,
        member,
        symbolOffset: [DOT_OFFSETS[turn % DOT_OFFSETS.length], 0],
        itemStyle: { color: groupColour(palette, box), opacity: 0.7 },
      })),
    );
    return [
      { type: 'boxplot', ...axes, silent: true, boxWidth: [12, 44], data: boxes },
      { type: 'scatter', ...axes, symbolSize: 6, z: 5, data: dots },
    ];
  });
  const option: EChartsOption = {
    tooltip: { formatter: (item) => (item as { name: string }).name },
    title: places.map(({ left, top }, index) => ({
      text: plots[index].title,
      left: left - PANEL.left + 8,
      top: top - 24,
      padding: 0,
    })),
    grid: places.map((place) => ({
      ...place,
      width: plotWidth,
      height: PANEL.height,
      outerBoundsMode: 'none',
    })),
    xAxis: places.map((_, gridIndex) => ({
      gridIndex,
      type: 'category',
      data: [...names],
      axisLine: { onZero: false },
      axisLabel: {
        interval: 0,
        hideOverlap: false,
        width: plotWidth / names.length - 4,
        overflow: 'break',
        lineHeight: 12,
      },
    })),
    yAxis: places.map((_, gridIndex) => ({ gridIndex, type: 'value', scale: true, splitNumber: 4 })),
    series,
  };
  return { kind: 'chart', width, height: rows * rowHeight, option };
}
