import { formatNumber } from '../format.ts';
import type { Palette } from './palette.ts';

/** With the true minus sign of the text and the colour bars around it. */
const tickText = (value: number): string => formatNumber(value, 6);

/** What every chart looks like unless its own option says otherwise. */
export function chartTheme(palette: Palette, fontFamily: string): object {
  const muted = { color: palette.textMuted, fontSize: 11 };
  const axis = {
    nameLocation: 'middle',
    nameGap: 28,
    nameTextStyle: { ...muted, fontSize: 12 },
    axisLabel: { ...muted, hideOverlap: true },
    axisLine: { lineStyle: { color: palette.borderStrong } },
    axisTick: { lineStyle: { color: palette.borderStrong } },
    splitLine: { lineStyle: { color: palette.grid } },
  };
  return {
    animation: false,
    color: [...palette.series],
    textStyle: { fontFamily, color: palette.text },
    title: { textStyle: { color: palette.text, fontSize: 12, fontWeight: 500 } },
    legend: {
      top: 0,
      bottom: 'auto',
      itemWidth: 16,
      itemHeight: 9,
      textStyle: { color: palette.text, fontSize: 12 },
    },
    grid: { left: 52, right: 16, top: 28, bottom: 44 },
    // Drawn and not set as HTML, so that a label can never become markup.
    tooltip: {
      renderMode: 'richText',
      confine: true,
      backgroundColor: palette.surface,
      borderColor: palette.borderStrong,
      textStyle: { color: palette.text, fontSize: 12 },
    },
    visualMap: { textStyle: muted },
    line: { showSymbol: false, lineStyle: { width: 1.6 } },
    categoryAxis: axis,
    valueAxis: { ...axis, axisLabel: { ...axis.axisLabel, formatter: tickText } },
    logAxis: axis,
    timeAxis: axis,
  };
}
