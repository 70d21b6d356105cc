/** Several small charts in one figure, and the shaded range around a curve. */
import type { EChartsOption, LineSeriesOption } from 'echarts';

const BETWEEN = { columns: 34, rows: 46 };

/** A titled grid for each chart, in rows. Axes and series name theirs by its index. */
export function smallMultiples(
  titles: readonly string[],
  size: { width: number; columns: number; plotHeight: number; left: number; top: number; gap?: number },
): Pick<EChartsOption, 'title' | 'grid'> & { height: number } {
  const { width, columns, plotHeight, gap = BETWEEN.columns } = size;
  const step = (width - size.left + gap - 12) / columns;
  const places = titles.map((_, index) => ({
    left: size.left + (index % columns) * step,
    top: size.top + Math.floor(index / columns) * (plotHeight + BETWEEN.rows),
  }));
  return {
    title: places.map(({ left, top }, index) => ({ text: titles[index], left, top: top - 18, padding: 0 })),
    grid: places.map((place) => ({
      ...place,
      width: step - gap,
      height: plotHeight,
      outerBoundsMode: 'none',
    })),
    height: places.at(-1)!.top + plotHeight + 40,
  };
}

/** One line out along the low edge and back along the high, whose area is what lies between. */
export function shadedBand(
  xs: readonly number[],
  low: readonly number[],
  high: readonly number[],
  series: Pick<LineSeriesOption, 'color' | 'xAxisIndex' | 'yAxisIndex'>,
): LineSeriesOption {
  const [out, back] = [low, high].map((edge) => edge.map((value, at) => [xs[at], value]));
  return {
    ...series,
    type: 'line',
    silent: true,
    lineStyle: { width: 0 },
    areaStyle: { opacity: 0.12 },
    data: [...out, ...back.reverse()],
  };
}
