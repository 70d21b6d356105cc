import type { EChartsOption, SeriesOption } from 'echarts';
import type { FollowUpPoint } from '../../../core/cohorts/follow-up.ts';
import { formatDate, formatDateTime } from '../../format.ts';
import type { Figure } from '../../figures/figure.ts';
import type { Palette } from '../../figures/palette.ts';

export interface FollowUpMeasure {
  title: string;
  unit: string;
  max?: number;
  /** Parts of one total are stacked bars; anything else is lines. */
  isTally: boolean;
  series: Record<string, (point: FollowUpPoint) => number | null | undefined>;
}

export const FOLLOW_UP_MEASURES: FollowUpMeasure[] = [
  {
    title: 'Spike rate',
    unit: 'Spikes an hour',
    isTally: true,
    series: {
      'Marked or accepted': ({ spikesPerHour }) => spikesPerHour?.confirmed,
      Proposed: ({ spikesPerHour }) => spikesPerHour?.unreviewed,
    },
  },
  {
    title: 'GPFA burden',
    unit: 'Seconds an hour',
    isTally: true,
    series: {
      'Marked or accepted': ({ gpfaSecondsPerHour }) => gpfaSecondsPerHour?.confirmed,
      Proposed: ({ gpfaSecondsPerHour }) => gpfaSecondsPerHour?.unreviewed,
    },
  },
  {
    title: 'Alpha normality',
    unit: 'Probability of normality',
    max: 1,
    isTally: false,
    series: { 'All regions': ({ alpha }) => alpha?.probability },
  },
  {
    title: 'Posterior rhythm',
    unit: 'Hz',
    isTally: false,
    series: { Left: ({ dominantHz }) => dominantHz?.left, Right: ({ dominantHz }) => dominantHz?.right },
  },
];

export function isMeasured(point: FollowUpPoint, { series }: FollowUpMeasure): boolean {
  return Object.values(series).some((valueOf) => Number.isFinite(valueOf(point)));
}

/** The date, with the time where two share a day. A missing bar must not pass for a rate of zero. */
function stepLabels(points: readonly FollowUpPoint[], measure: FollowUpMeasure): string[] {
  const days = points.map(({ name, startTime }) => (startTime ? formatDate(startTime) : name));
  return points.map((point, index) => {
    const day = days[index];
    const when =
      point.startTime && days.indexOf(day) !== days.lastIndexOf(day) ? formatDateTime(point.startTime) : day;
    return isMeasured(point, measure) ? when : `${when}\n${measure.isTally ? 'not measured' : 'no value'}`;
  });
}

/** One step for each recording, in order of date. */
export function followUpFigure(
  points: readonly FollowUpPoint[],
  measure: FollowUpMeasure,
  palette: Palette,
  width = 680,
): Figure {
  const colours: Record<string, string> = {
    Proposed: palette.borderStrong,
    Left: palette.left,
    Right: palette.right,
  };
  const series = Object.entries(measure.series).map(([name, valueOf]): SeriesOption => {
    const data = points.map((point) => valueOf(point) ?? NaN).map((value) => Number(value.toFixed(2)));
    const common = { name, data, color: colours[name] ?? palette.accent };
    return measure.isTally
      ? { ...common, type: 'bar', stack: 'all', barMaxWidth: 44 }
      : {
          ...common,
          type: 'line',
          showSymbol: true,
          symbol: name === 'Right' ? 'triangle' : 'circle',
          symbolSize: 9,
          connectNulls: true,
        };
  });
  const option: EChartsOption = {
    legend: {},
    tooltip: { trigger: 'axis' },
    grid: { left: 58, bottom: 40 },
    xAxis: {
      type: 'category',
      data: stepLabels(points, measure),
      axisLabel: { lineHeight: 14 },
    },
    yAxis: { type: 'value', name: measure.unit, nameGap: 40, min: 0, max: measure.max },
    series,
  };
  return { kind: 'chart', width, height: 212, option };
}
