/** How many discharges are found, at what threshold, when and where. */
import type { LineSeriesOption } from 'echarts';
import { endOf, intersectSpans, type Span, totalSeconds } from '../../../core/eeg/events.ts';
import type { DischargeTally } from '../../../core/spikes/rates.ts';
import { commonest, type Match, type Search } from '../../../core/spikes/search.ts';
import { spreadOut } from '../../../core/stats/sampling.ts';
import { formatDuration, formatNumber } from '../../format.ts';
import { momentText, type TimeLine } from '../../time.ts';
import { chart, comparingChart, LINE_LEGEND, rule } from '../../figures/chart-parts.ts';
import type { Figure } from '../../figures/figure.ts';
import type { Palette } from '../../figures/palette.ts';
import { timeAxis } from '../../figures/time-axis.ts';

const BIN_SECONDS = [5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21_600, 86_400];
const MOST_BINS = 48;
export const MOST_DOTS = 3000;
const MOST_ELECTRODES = 10;

/** A search as it stands at one threshold. */
export interface Detections {
  search: Search;
  threshold: number;
  unit: string;
}

export function thresholdFigure(
  { search, threshold, unit }: Detections,
  palette: Palette,
  width: number,
): Figure {
  const line = (name: string, key: 'found' | 'chance' | 'rocArea', color: string): LineSeriesOption[] => {
    const data = search.curve.flatMap((point) => (point[key] ? [[point.threshold, point[key]]] : []));
    return data.length > 0
      ? [{ type: 'line', name, color, data, yAxisIndex: key === 'rocArea' ? 1 : 0 }]
      : [];
  };
  const roc = line('ROC area', 'rocArea', palette.series[1]);
  return comparingChart(width, 230, {
    legend: LINE_LEGEND,
    grid: { right: roc.length > 0 ? 52 : 16 },
    tooltip: { valueFormatter: (value) => formatNumber(Number(value), 3) },
    xAxis: { type: 'value', name: `Threshold (${unit})` },
    yAxis: [
      { type: 'log', name: 'Events', nameGap: 38, min: 1 },
      {
        type: 'value',
        name: 'ROC area',
        nameGap: 36,
        min: 0.5,
        max: 1,
        show: roc.length > 0,
        splitLine: { show: false },
      },
    ],
    series: [
      ...line('Found', 'found', palette.accent),
      ...line('Expected by chance', 'chance', palette.series[1]),
      ...roc,
      rule({ xAxis: threshold }, palette),
    ],
  });
}

/** Each point's value starts with its onset in seconds. */
export function scoresFigure(
  { search, threshold, unit }: Detections,
  timeLine: TimeLine,
  palette: Palette,
  width: number,
): Figure {
  // Evenly through the ranks: the best alone would show a gap above the threshold that is not there.
  const ranked = search.matches.toSorted((a, b) => b.score - a.score);
  const shown = [true, false].flatMap((isMark) =>
    spreadOut(
      ranked.filter(({ marked }) => marked === isMark),
      MOST_DOTS,
    ),
  );
  const kinds: [name: string, color: string, symbol: string, test: (match: Match) => boolean][] = [
    ['Marked', palette.series[1], 'diamond', ({ marked }) => marked],
    ['Above the threshold', palette.accent, 'circle', ({ marked, score }) => !marked && score >= threshold],
    [
      'Below the threshold',
      palette.borderStrong,
      'circle',
      ({ marked, score }) => !marked && score < threshold,
    ],
  ];
  const series = kinds.map(([name, color, symbol, test], index) => ({
    type: 'scatter' as const,
    name,
    color,
    symbol,
    symbolSize: [11, 7, 5][index],
    data: shown.filter(test).map(({ onset, score }) => [onset, score]),
  }));
  return chart(width, 230, {
    legend: {},
    tooltip: {
      formatter: (point) => {
        const [onset, score] = (point as { value: number[] }).value;
        return `${momentText(timeLine, onset, 1)}, ${formatNumber(score)} ${unit}`;
      },
    },
    grid: { bottom: 26 },
    xAxis: timeAxis(timeLine, width),
    yAxis: { type: 'value', name: `Score (${unit})`, nameGap: 34 },
    series: [...series.filter(({ data }) => data.length > 0), rule({ yAxis: threshold }, palette)],
  });
}

/** Events a minute of the time in `segments`. A bin wholly outside them has no rate, and a brief last one joins its neighbour. */
export function ratesOf(
  onsets: readonly number[],
  segments: readonly Span[],
  seconds = endOf(segments.at(-1)!),
): { bin: Span; perMinute: number }[] {
  const duration = BIN_SECONDS.find((step) => seconds / step <= MOST_BINS) ?? seconds;
  const last = Math.max(0, Math.round(seconds / duration) - 1);
  const counts = Map.groupBy(onsets, (onset) => Math.min(last, Math.floor(onset / duration)));
  return Array.from({ length: last + 1 }, (_, index) => {
    const bin = { onset: index * duration, duration: index < last ? duration : seconds - index * duration };
    return {
      bin,
      perMinute: (60 * (counts.get(index)?.length ?? 0)) / totalSeconds(intersectSpans([bin], segments)),
    };
  }).filter(({ perMinute }) => Number.isFinite(perMinute));
}

/** Each bar's value starts with its middle in seconds. */
export function rateFigure(
  { counted, searched }: DischargeTally,
  header: TimeLine & { segments: readonly Span[] },
  palette: Palette,
  width: number,
): Figure {
  const rates = ratesOf(counted, searched, endOf(header.segments.at(-1)!));
  const binSeconds = rates[0].bin.duration;
  return chart(width, 230, {
    grid: { top: 12 },
    xAxis: {
      ...timeAxis(header, width),
      containShape: false,
      name: `In steps of ${formatDuration(binSeconds)}`,
    },
    yAxis: { type: 'value', name: 'Events a minute', nameGap: 34 },
    series: [
      {
        type: 'bar',
        color: palette.accent,
        barWidth: '85%',
        data: rates.map(({ bin, perMinute }) => [bin.onset + bin.duration / 2, perMinute]),
      },
    ],
  });
}

export function electrodesFigure(matches: readonly Match[], palette: Palette, width: number): Figure {
  const counts = commonest(matches.map(({ electrode }) => electrode)).slice(0, MOST_ELECTRODES);
  return chart(width, 240, {
    grid: { top: 8 },
    xAxis: { type: 'value', name: 'Events', minInterval: 1 },
    yAxis: { type: 'category', inverse: true, data: counts.map(({ name }) => name) },
    series: [{ type: 'bar', color: palette.accent, barMaxWidth: 18, data: counts.map(({ count }) => count) }],
  });
}
