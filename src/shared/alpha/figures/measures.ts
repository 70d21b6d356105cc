import type { EChartsOption } from 'echarts';
import { CURVE_HZ } from '../../../core/alpha/features.ts';
import { type Measures, POWER_BANDS } from '../../../core/alpha/measures.ts';
import { POSTERIOR_ELECTRODES } from '../../../core/alpha/rhythm.ts';
import { mean, sum } from '../../../core/stats/descriptive.ts';
import type { Figure } from '../../figures/figure.ts';
import { headSeriesFigure } from '../../figures/head-plot.ts';
import type { Palette } from '../../figures/palette.ts';
import { capitalised } from '../../format.ts';

export const REGIONS = {
  Posterior: POSTERIOR_ELECTRODES,
  Temporal: { left: ['F7', 'T7'], right: ['F8', 'T8'] },
  Central: { left: ['C3'], right: ['C4'] },
  Frontal: { left: ['Fp1', 'F3'], right: ['Fp2', 'F4'] },
};
export type Region = keyof typeof REGIONS;

/** The mean spectrum of each side of a region. */
export function regionSpectraFigure(
  { electrodes, densityCurves }: Measures,
  region: Region,
  palette: Palette,
  width = 680,
): Figure {
  const series = (['left', 'right'] as const).flatMap((side) => {
    const names = REGIONS[region][side].filter((name) => electrodes.includes(name));
    const curves = names.map((name) => densityCurves[electrodes.indexOf(name)]);
    const data = CURVE_HZ.map((hz, bin) => [
      hz,
      Number(mean(curves.map((curve) => curve[bin])).toPrecision(3)),
    ]);
    const lineStyle = { type: side === 'left' ? 'solid' : [5, 2] } as const;
    return names.length > 0
      ? [{ type: 'line', name: names.join(', '), color: palette[side], lineStyle, data }]
      : [];
  });
  const option = {
    legend: { itemStyle: { opacity: 0 } },
    tooltip: { trigger: 'axis' },
    grid: { left: 60 },
    xAxis: { type: 'value', min: 0, max: 30, name: 'Frequency (Hz)' },
    yAxis: { type: 'log', name: 'Power (µV²/Hz)', nameGap: 42 },
    series,
  } as EChartsOption;
  return { kind: 'chart', width, height: 270, option };
}

export function bandPowerFigure(
  { electrodes, bandPowerUv2 }: Measures,
  relative: boolean,
  palette: Palette,
  width = 680,
): Figure {
  const totals = electrodes.map((_, electrode) => sum(bandPowerUv2.map((powers) => powers[electrode])));
  const plots = POWER_BANDS.map(({ name, lowHz, highHz }, band) => ({
    title: `${capitalised(name)}, ${lowHz}–${highHz} Hz`,
    electrodes,
    values: bandPowerUv2[band].map((power, electrode) =>
      relative ? (100 * power) / totals[electrode] : Math.sqrt(power),
    ),
    scale: 'statistic' as const,
    unit: relative ? '%' : 'µV RMS',
  }));
  return headSeriesFigure(plots, palette, { width });
}

export function asymmetryFigure({ asymmetry }: Measures, palette: Palette, width = 680): Figure {
  const option: EChartsOption = {
    legend: {},
    tooltip: { trigger: 'axis' },
    grid: { left: 64 },
    xAxis: {
      type: 'value',
      min: -100,
      max: 100,
      interval: 25,
      name: 'Left larger   ‹   amplitude difference (%)   ›   Right larger',
      axisLabel: { formatter: (value: number) => String(Math.abs(value)) },
    },
    yAxis: { type: 'category', inverse: true, data: asymmetry.map(({ left, right }) => `${left}/${right}`) },
    series: POWER_BANDS.map(({ name }, band) => ({
      type: 'bar',
      name,
      color: palette.series[band],
      barGap: 0,
      data: asymmetry.map(({ percent }) => -Math.round(percent[band])),
      tooltip: {
        valueFormatter: (value) =>
          `${Number(value) < 0 ? 'left' : 'right'} larger by ${Math.abs(Number(value))}%`,
      },
    })),
  };
  return { kind: 'chart', width, height: 270, option };
}
