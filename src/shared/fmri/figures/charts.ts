import type { FittedResponse } from '../../../core/fmri/maps/response.ts';
import { MOVEMENT_NAMES } from '../../../core/fmri/model/confounds.ts';
import type { Movement } from '../../../core/space/affine.ts';
import { timeAxis } from '../../figures/time-axis.ts';
import { formatNumber } from '../../format.ts';
import type { Figure } from '../../figures/figure.ts';
import type { Palette } from '../../figures/palette.ts';
import { momentText, type TimeLine } from '../../time.ts';
import { setTitle } from '../event-sets.ts';

const DEGREES_PER_RADIAN = 180 / Math.PI;

/** Each condition's fitted response, in a band of its 95% confidence interval. */
export function responseFigure(
  responses: { name: string; response: FittedResponse }[],
  palette: Palette,
  width = 420,
): Figure {
  const series = responses.flatMap(({ name, response }, index) => {
    const color = palette.series[index % palette.series.length];
    const line = (value: (point: FittedResponse[number]) => number): { type: 'line'; data: number[][] } => ({
      type: 'line',
      data: response.map((point) => [point.seconds, value(point)]),
    });
    const band = {
      stack: `band ${index}`,
      stackStrategy: 'all' as const,
      lineStyle: { opacity: 0 },
      silent: true,
      tooltip: { show: false },
    };
    return [
      { ...line(({ percent }) => percent), name: setTitle(name), color, lineStyle: { width: 2 } },
      { ...line(({ percent, marginPercent }) => percent - marginPercent), ...band },
      { ...line(({ marginPercent }) => 2 * marginPercent), ...band, areaStyle: { color, opacity: 0.18 } },
    ];
  });
  return {
    kind: 'chart',
    width,
    height: 210,
    option: {
      legend: {
        show: responses.length > 1,
        type: 'scroll',
        data: responses.map(({ name }) => setTitle(name)),
      },
      grid: { top: responses.length > 1 ? 28 : 12 },
      tooltip: { trigger: 'axis', valueFormatter: (value) => `${formatNumber(Number(value), 2)}%` },
      xAxis: {
        type: 'value',
        name: 'Time from the event (s)',
        max: Math.ceil(responses[0].response.at(-1)!.seconds),
        splitLine: { show: false },
        axisLine: { onZero: false },
        axisLabel: { showMaxLabel: false },
      },
      yAxis: { type: 'value', name: 'BOLD change (%)', nameGap: 36 },
      series,
    },
  };
}

/** Shifts above and turns below, volume by volume. */
export function motionFigure(motion: readonly Movement[], palette: Palette, width = 680): Figure {
  const panels = ['Shift (mm)', 'Turn (°)'];
  return {
    kind: 'chart',
    width,
    height: 320,
    option: {
      legend: {},
      tooltip: { trigger: 'axis', valueFormatter: (value) => formatNumber(Number(value), 2) },
      grid: [
        { top: 30, height: 112 },
        { top: 162, height: 112 },
      ],
      xAxis: panels.map((_, gridIndex) => ({
        type: 'value',
        gridIndex,
        min: 1,
        max: motion.length,
        name: gridIndex ? 'Volume' : '',
        axisLabel: { show: gridIndex === 1 },
        axisLine: { onZero: false },
        splitLine: { show: false },
      })),
      yAxis: panels.map((name, gridIndex) => ({
        type: 'value',
        gridIndex,
        name,
        nameGap: 38,
        splitNumber: 3,
      })),
      series: MOVEMENT_NAMES.map((name, part) => ({
        type: 'line',
        name,
        color: palette.series[part],
        xAxisIndex: Number(part >= 3),
        yAxisIndex: Number(part >= 3),
        // Unseen, but there to be clicked.
        showSymbol: true,
        itemStyle: { opacity: 0 },
        symbolSize: 10,
        data: motion.map((movement, scan) => [
          scan + 1,
          movement[part] * (part < 3 ? 1 : DEGREES_PER_RADIAN),
        ]),
      })),
    },
  };
}

export function largestMovement(motion: readonly Movement[]): { mm: number; degrees: number } {
  const largest = (from: number): number =>
    motion.reduce((most, movement) => Math.max(most, ...movement.slice(from, from + 3).map(Math.abs)), 0);
  return { mm: largest(0), degrees: largest(3) * DEGREES_PER_RADIAN };
}

export interface AlignmentRows {
  timeLine: TimeLine;
  /** EEG times. */
  marks: number[];
  images: number[];
  dropped: number;
  events: { name: string; onsets: number[] }[];
}

/** The EEG's volume markers, the images and the events, a row each on the EEG's time line. */
export function alignmentFigure(
  { timeLine, marks, images, dropped, events }: AlignmentRows,
  palette: Palette,
  width = 680,
): Figure {
  const rows = [
    { name: 'Volume markers', onsets: marks, color: palette.textMuted },
    { name: 'Images', onsets: images, color: palette.accent },
    ...events.map((row, index) => ({ ...row, color: palette.series[index % palette.series.length] })),
  ];
  const durationSeconds = Math.ceil(Math.max(timeLine.durationSeconds, images.at(-1) ?? 0));
  const labelWidth = Math.min(220, width / 3);
  return {
    kind: 'chart',
    width,
    height: 28 + 20 * rows.length,
    option: {
      grid: { left: labelWidth + 12, top: 2, bottom: 24 },
      tooltip: { formatter: (point) => momentText(timeLine, (point as { value: number[] }).value[0], 2) },
      xAxis: timeAxis({ ...timeLine, durationSeconds }, width - labelWidth),
      yAxis: {
        type: 'category',
        inverse: true,
        data: rows.map(({ name }) => name),
        axisTick: { show: false },
        axisLine: { show: false },
        axisLabel: { width: labelWidth, overflow: 'truncate', interval: 0 },
      },
      series: rows.map(({ onsets, color }, row) => ({
        type: 'scatter',
        symbol: 'rect',
        symbolSize: [2, 13],
        color,
        data: onsets.map((onset, index) => ({
          value: [onset, row],
          itemStyle: { opacity: row === 1 && index < dropped ? 0.25 : 1 },
        })),
      })),
    },
  };
}
