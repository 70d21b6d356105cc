import type { LineSeriesOption } from 'echarts';
import { endOf, mergeSpans, type Span } from '../../../core/eeg/events.ts';
import { namedTimeAxis } from '../../figures/time-axis.ts';
import type { Figure } from '../../figures/figure.ts';
import type { Palette } from '../../figures/palette.ts';

/** Stretches closer than one part in this many of the recording are drawn as one. */
const RESOLUTION = 1500;

/** Where the epochs and the artefacts lie. A click on a stretch gives its onset as the value. */
export function coverageFigure(
  {
    used,
    excluded,
    durationSeconds,
    startTime = null,
  }: { used: readonly Span[]; excluded: readonly Span[]; durationSeconds: number; startTime?: string | null },
  palette: Palette,
  width = 680,
): Figure {
  const least = durationSeconds / RESOLUTION;
  const row = (name: string, spans: readonly Span[], color: string, low: number): LineSeriesOption => ({
    type: 'line',
    name,
    color,
    data: [],
    markArea: {
      itemStyle: { color, opacity: 0.85 },
      label: { show: false },
      emphasis: { label: { show: false } },
      data: mergeSpans(spans, least).map((span) => [
        { xAxis: span.onset, yAxis: low, value: span.onset },
        { xAxis: Math.max(endOf(span), span.onset + 3 * least), yAxis: low + 0.8 },
      ]),
    },
  });
  return {
    kind: 'chart',
    width,
    height: 130,
    option: {
      legend: { icon: 'rect', selectedMode: false },
      grid: { left: 24, right: 24 },
      xAxis: namedTimeAxis({ durationSeconds, startTime }, width),
      yAxis: { type: 'value', min: 0, max: 2, show: false },
      series: [
        row('Epochs used', used, palette.accent, 1.1),
        row('Left out', excluded, palette.series[1], 0.1),
      ],
    },
  };
}
