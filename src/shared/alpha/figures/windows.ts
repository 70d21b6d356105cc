import type { EChartsOption } from 'echarts';
import type { AlphaResult } from '../../../core/alpha/alpha.analysis.ts';
import { WINDOW_SECONDS } from '../../../core/alpha/windows.ts';
import { endOf } from '../../../core/eeg/events.ts';
import { momentText, type TimeLine } from '../../time.ts';
import { namedTimeAxis } from '../../figures/time-axis.ts';
import type { Figure } from '../../figures/figure.ts';
import type { Palette } from '../../figures/palette.ts';

/** Each window's score over the recording. A point's value is [its middle, its score, its onset]. */
export function windowsFigure(
  result: AlphaResult,
  timeLine: TimeLine,
  palette: Palette,
  width = 680,
): Figure {
  const scores = result.normality?.scores.all.byWindow;
  const point = (onset: number, height: number): number[] => [onset + WINDOW_SECONDS / 2, height, onset];
  const option: EChartsOption = {
    legend: {},
    grid: { right: 28 },
    tooltip: { formatter: (item) => `From ${momentText(timeLine, (item as { value: number[] }).value[2])}` },
    xAxis: namedTimeAxis(timeLine, width),
    yAxis: { type: 'value', min: 0, max: 1, name: 'Score, all regions', nameGap: 34, show: Boolean(scores) },
    series: [
      {
        type: 'scatter',
        name: 'Window used',
        color: palette.accent,
        symbolSize: result.windowOnsets.length > 120 ? 6 : 10,
        data: result.windowOnsets.map((onset, index) => point(onset, scores?.[index] ?? 0.5)),
        markArea: {
          silent: true,
          itemStyle: { color: palette.accent, opacity: 0.1 },
          data: result.eyes.closed.map((span) => [{ xAxis: span.onset }, { xAxis: endOf(span) }]),
        },
      },
      {
        type: 'scatter',
        name: 'Rejected for artefact or discharges',
        color: palette.danger,
        symbol: 'triangle',
        symbolSize: 10,
        data: result.rejectedOnsets.map((onset) => point(onset, 0)),
      },
    ],
  };
  return { kind: 'chart', width, height: 200, option };
}
