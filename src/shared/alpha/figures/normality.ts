import type { EChartsOption, LineSeriesOption } from 'echarts';
import {
  type AlphaProfile,
  CURVE_HZ,
  DERIVATIONS,
  FEATURE_SET_TITLES,
  FEATURE_SETS,
} from '../../../core/alpha/features.ts';
import type { Normality } from '../../../core/alpha/normality.ts';
import type { Figure } from '../../figures/figure.ts';
import type { Palette } from '../../figures/palette.ts';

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
  const option: EChartsOption = {
    grid: { left: 128, right: 20, top: 26, bottom: 42 },
    legend: {},
    xAxis: { type: 'value', min: 0, max: 1, name: 'Probability of normality' },
    yAxis: {
      type: 'category',
      inverse: true,
      data: FEATURE_SETS.map((set) => FEATURE_SET_TITLES[set].replace(', ', ',\n')),
      axisLabel: { color: palette.text, hideOverlap: false, lineHeight: 14 },
    },
    series: [
      {
        type: 'scatter',
        name: 'Reference subjects',
        symbolSize: 7,
        itemStyle: { color: palette.textMuted, opacity: 0.55 },
        data: FEATURE_SETS.flatMap((set, row) =>
          reference.subjectScores[set].map((score, index) => ({
            value: [score, row],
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
        data: FEATURE_SETS.map((set, row) => [scores[set].probability, row]),
      },
    ],
  };
  return { kind: 'chart', width, height: 200, option };
}

const PANEL = { height: 112, between: 44, left: 46, top: 46 };
const HIGHEST_SHOWN_HZ = 25;

/** Left derivations above right ones, from front to back. Each pair shares its scale. */
export function referenceSpectraFigure(
  { shareCurves }: AlphaProfile,
  { reference }: Normality,
  palette: Palette,
  width = 680,
): Figure {
  const step = (width - PANEL.left + 22) / 4;
  const places = DERIVATIONS.map((_, index) => ({
    left: PANEL.left + Math.floor(index / 2) * step,
    top: PANEL.top + (index % 2) * (PANEL.height + PANEL.between),
  }));
  const ceilingOf = (index: number): number => {
    const pair = [index, index ^ 1].flatMap((one) => [...shareCurves[one], ...reference.spectra[one].high]);
    return 10 * Math.ceil(10 * Math.max(...pair));
  };
  const series = DERIVATIONS.flatMap((_, index): LineSeriesOption[] => {
    const { low, median, high } = reference.spectra[index];
    const line = (name: string, shares: number[], color: string): LineSeriesOption => ({
      type: 'line',
      name,
      color,
      silent: true,
      xAxisIndex: index,
      yAxisIndex: index,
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
    title: places.map(({ left, top }, index) => ({
      text: DERIVATIONS[index].name,
      left,
      top: top - 18,
      padding: 0,
    })),
    grid: places.map((place) => ({
      ...place,
      width: step - 34,
      height: PANEL.height,
      outerBoundsMode: 'none',
    })),
    xAxis: places.map((_, gridIndex) => ({
      gridIndex,
      type: 'value',
      min: 0,
      max: HIGHEST_SHOWN_HZ,
      interval: 5,
      name: gridIndex % 2 === 1 ? 'Hz' : '',
      nameGap: 22,
    })),
    yAxis: places.map((_, gridIndex) => ({
      gridIndex,
      type: 'value',
      min: 0,
      max: ceilingOf(gridIndex),
      interval: ceilingOf(gridIndex) / 2,
      name: gridIndex < 2 ? '%/Hz' : '',
    })),
    series,
  };
  return { kind: 'chart', width, height: PANEL.top + 2 * PANEL.height + PANEL.between + 40, option };
}
