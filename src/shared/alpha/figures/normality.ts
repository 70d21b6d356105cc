import type { EChartsOption, LineSeriesOption } from 'echarts';
import {
  type AlphaProfile,
  CURVE_HZ,
  derivationsOf,
  FEATURE_SET_TITLES,
  FEATURE_SETS,
} from '../../../core/alpha/features.ts';
import type { Normality } from '../../../core/alpha/normality.ts';
import type { Figure } from '../../figures/figure.ts';
import type { Palette } from '../../figures/palette.ts';
import { smallMultiples } from '../../figures/small-multiples.ts';

export const CAPTIONS = {
  position: 'Each grey dot is one healthy person of the reference, scored against the others.',
  spectra:
    "Share of 0.5–40 Hz power in each derivation, over the median and the 5th to 95th percentile of the reference's subjects.",
  distance:
    'Wasserstein distance from the reference in each derivation, in natural-log units. It is large whether alpha is weaker or stronger.',
};

const ROWS_OF_DOTS = [0, -7, 7];

/** The patient among the reference's own subjects, for each feature set. */
export function positionFigure({ scores, reference }: Normality, palette: Palette, width = 680): Figure {
  const rows = FEATURE_SETS.map((set) => ({
    title: FEATURE_SET_TITLES[set].replace(', ', ',\n'),
    value: scores[set].probability,
    subjects: reference.subjectScores[set],
  }));
  return amongSubjects(rows, { min: 0, max: 1, name: 'Probability of normality' }, palette, width);
}

export function indexFigure(index: NonNullable<Normality['index']>, palette: Palette, width = 680): Figure {
  const reach = Math.ceil(10 * Math.max(0.25, ...[index.value, ...index.subjects].map(Math.abs))) / 10;
  const axis = {
    min: -reach,
    max: reach,
    inverse: true,
    name: 'More on the left   ‹   index   ›   More on the right',
  };
  return amongSubjects([{ title: 'Left-right\nalpha index', ...index }], axis, palette, width);
}

function amongSubjects(
  rows: readonly { title: string; value: number; subjects: number[] }[],
  axis: { min: number; max: number; name: string; inverse?: boolean },
  palette: Palette,
  width: number,
): Figure {
  const option: EChartsOption = {
    grid: { left: 128, right: 20, top: 26, bottom: 42 },
    legend: {},
    xAxis: { type: 'value', ...axis },
    yAxis: {
      type: 'category',
      inverse: true,
      data: rows.map(({ title }) => title),
      axisLine: { onZero: false },
      axisLabel: { color: palette.text, hideOverlap: false, lineHeight: 14 },
    },
    series: [
      {
        type: 'scatter',
        name: 'Reference subjects',
        symbolSize: 7,
        itemStyle: { color: palette.textMuted, opacity: 0.55 },
        data: rows.flatMap(({ subjects }, row) =>
          subjects.map((value, index) => ({
            value: [value, row],
            symbolOffset: [0, ROWS_OF_DOTS[index % ROWS_OF_DOTS.length]],
          })),
        ),
      },
      {
        type: 'scatter',
        name: 'This recording',
        symbol: 'diamond',
        symbolSize: 20,
        itemStyle: { color: palette.series[1], opacity: 1, borderColor: palette.surface, borderWidth: 1.5 },
        data: rows.map(({ value }, row) => [value, row]),
      },
    ],
  };
  return { kind: 'chart', width, height: 68 + 44 * rows.length, option };
}

const HIGHEST_SHOWN_HZ = 25;

/** Left derivations above right ones, from front to back. Each pair shares its scale. */
export function referenceSpectraFigure(
  { shareCurves }: AlphaProfile,
  { reference }: Normality,
  palette: Palette,
  width = 680,
): Figure {
  const derivations = derivationsOf(reference);
  const columns = derivations.length / 2;
  const order = [0, 1].flatMap((side) => [...derivations.keys()].filter((index) => index % 2 === side));
  const { height, ...frame } = smallMultiples(
    order.map((index) => derivations[index]),
    { width, columns, plotHeight: 112, left: 46, top: 46 },
  );
  const ceilingOf = (index: number): number => {
    const pair = [index, index ^ 1].flatMap((one) => [...shareCurves[one], ...reference.spectra[one].high]);
    return 10 * Math.ceil(10 * Math.max(...pair));
  };
  const series = order.flatMap((index, panel): LineSeriesOption[] => {
    const { low, median, high } = reference.spectra[index];
    const line = (name: string, shares: number[], color: string): LineSeriesOption => ({
      type: 'line',
      name,
      color,
      silent: true,
      xAxisIndex: panel,
      yAxisIndex: panel,
      data: shares.map((share, bin) => [CURVE_HZ[bin], 100 * share]).filter(([hz]) => hz <= HIGHEST_SHOWN_HZ),
    });
    const range = { stack: `range ${index}`, lineStyle: { width: 0 } };
    const side = index % 2 === 0 ? 'left' : 'right';
    return [
      { ...line('floor', low, palette.textMuted), ...range },
      {
        ...line(
          'Reference range',
          high.map((share, bin) => share - low[bin]),
          palette.border,
        ),
        ...range,
        areaStyle: { opacity: 0.85 },
      },
      { ...line('Reference median', median, palette.textMuted), lineStyle: { width: 1, type: 'dashed' } },
      line(`This recording, ${side}`, shareCurves[index], palette[side]),
    ];
  });
  const option: EChartsOption = {
    legend: {
      data: [
        'This recording, left',
        'This recording, right',
        'Reference median',
        { name: 'Reference range', icon: 'rect', itemStyle: { opacity: 1 } },
      ],
      selectedMode: false,
      itemStyle: { opacity: 0 },
    },
    ...frame,
    xAxis: order.map((_, gridIndex) => ({
      gridIndex,
      type: 'value',
      min: 0,
      max: HIGHEST_SHOWN_HZ,
      interval: 5,
      name: gridIndex >= columns ? 'Hz' : '',
      nameGap: 22,
    })),
    yAxis: order.map((index, gridIndex) => ({
      gridIndex,
      type: 'value',
      min: 0,
      max: ceilingOf(index),
      interval: ceilingOf(index) / 2,
      name: gridIndex % columns === 0 ? '%/Hz' : '',
    })),
    series,
  };
  return { kind: 'chart', width, height, option };
}
