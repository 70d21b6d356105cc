import type { LineSeriesOption, YAXisComponentOption } from 'echarts';
import { endOf, type Span } from '../../../core/eeg/events.ts';
import type { GpfaResult } from '../../../core/gpfa/gpfa.analysis.ts';
import { scoresBetween } from '../../../core/gpfa/score-trace.ts';
import { formatNumber } from '../../format.ts';
import { chart, selectionRing } from '../../figures/chart-parts.ts';
import type { Figure } from '../../figures/figure.ts';
import type { Palette } from '../../figures/palette.ts';
import { timeAxis } from '../../figures/time-axis.ts';
import type { TimeLine } from '../../time.ts';

function scoreAxis({ trace, method }: GpfaResult): YAXisComponentOption {
  const [min, max] = [Math.floor(trace.low), Math.ceil(trace.high)];
  return { name: method === 'robust' ? 'Score' : 'Log score', nameGap: 36, min, max, interval: max - min };
}

function scoreLine(result: GpfaResult, span: Span, points: number, palette: Palette): LineSeriesOption {
  const { threshold, trace } = result;
  return {
    type: 'line',
    data: scoresBetween(trace, span.onset, endOf(span), points),
    silent: true,
    lineStyle: { color: palette.accent, width: 1.2 },
    areaStyle: { color: palette.accent, opacity: 0.18, origin: 'start' },
    markLine: {
      symbol: 'none',
      precision: 6,
      data: [{ yAxis: threshold }],
      lineStyle: { color: palette.danger, type: 'dashed' },
      label: {
        formatter: `Threshold ${formatNumber(threshold, 2)}`,
        position: 'insideEndTop',
        color: palette.danger,
        backgroundColor: palette.surface,
        fontSize: 11,
      },
    },
  };
}

/** The score of one page, whose plotting area starts `gutter` pixels in, as the EEG's above it does. */
export function pageScoreFigure(
  result: GpfaResult,
  span: Span,
  gutter: number,
  palette: Palette,
  width = 680,
): Figure {
  return chart(width, 76, {
    grid: { left: gutter, right: 0, top: 8, bottom: 8, outerBoundsMode: 'none' },
    xAxis: { type: 'value', min: span.onset, max: endOf(span), show: false },
    yAxis: scoreAxis(result),
    series: [scoreLine(result, span, width, palette)],
  });
}

/** The score of the whole recording. Each dot is a detection, in the order of the events. */
export function wholeScoreFigure(
  result: GpfaResult,
  timeLine: TimeLine,
  selected: number | undefined,
  palette: Palette,
  width = 680,
): Figure {
  const dots = result.events.map(({ onset, duration, score }) => [onset + duration / 2, score]);
  return chart(width, 130, {
    grid: { top: 12, bottom: 26 },
    xAxis: timeAxis(timeLine, width),
    yAxis: scoreAxis(result),
    series: [
      scoreLine(result, { onset: 0, duration: timeLine.durationSeconds }, width, palette),
      { type: 'scatter', data: dots, symbolSize: 7, clip: false, itemStyle: { color: palette.series[1] } },
      selectionRing(dots, selected, palette),
    ],
  });
}
