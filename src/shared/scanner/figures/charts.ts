/** Before and after cleaning: spectra, the heartbeat-locked mean, each channel's size, and the heart's rhythm. */
import type { Spectrum } from '../../../core/dsp/spectrum.ts';
import { LOCKED_SECONDS, type Quality } from '../../../core/scanner/quality.ts';
import { spreadOut } from '../../../core/stats/sampling.ts';
import { formatNumber } from '../../format.ts';
import { clockText } from '../../time.ts';
import type { Figure } from '../../figures/figure.ts';
import type { Palette } from '../../figures/palette.ts';

const HIGHEST_HZ = 80;
const HEIGHT = 230;
const MOST_LOCKED_CHANNELS = 32;

const tooltip = {
  trigger: 'axis',
  valueFormatter: (value: unknown) => formatNumber(value as number),
} as const;

type ChartOption = Extract<Figure, { kind: 'chart' }>['option'];

function beforeAndAfter(width: number, option: ChartOption): Figure {
  return { kind: 'chart', width, height: HEIGHT, option: { legend: {}, ...option } };
}

function stagesOf<T>(before: T, after: T, palette: Palette): { name: string; color: string; values: T }[] {
  return [
    { name: 'Before', color: palette.series[1], values: before },
    { name: 'After', color: palette.series[0], values: after },
  ];
}

export function spectraFigure(
  spectra: NonNullable<Quality['spectra']>,
  palette: Palette,
  width = 680,
): Figure {
  const points = ({ stepHz, density }: Spectrum): number[][] =>
    [...density.subarray(0, HIGHEST_HZ / stepHz + 1)]
      .map((power, bin) => [bin * stepHz, 10 * Math.log10(power + 1e-6)])
      .filter(([hz]) => hz >= 0.5);
  return beforeAndAfter(width, {
    tooltip,
    xAxis: { type: 'value', name: 'Frequency (Hz)', min: 0, max: HIGHEST_HZ },
    yAxis: { type: 'value', name: 'Power (dB re 1 µV²/Hz)', nameGap: 34, scale: true },
    series: stagesOf(spectra.before, spectra.after, palette).map(({ values, ...stage }) => ({
      ...stage,
      type: 'line',
      lineStyle: { width: 1 },
      data: points(values),
    })),
  });
}

export function lockedFigure({ locked, rateHz }: Quality, palette: Palette, width = 680): Figure {
  return beforeAndAfter(width, {
    xAxis: {
      type: 'value',
      name: 'Time from the R peak (s)',
      min: LOCKED_SECONDS.from,
      max: LOCKED_SECONDS.to,
    },
    yAxis: {
      type: 'value',
      name: 'µV (negative up)',
      nameGap: 36,
      inverse: true,
      axisLine: { onZero: false },
    },
    series: stagesOf(locked.before, locked.after, palette).flatMap(({ values, ...stage }) =>
      spreadOut(values, MOST_LOCKED_CHANNELS).map((signal) => ({
        ...stage,
        type: 'line' as const,
        silent: true,
        lineStyle: { width: 0.8, opacity: 0.7 },
        data: [...signal].map((value, i) => [LOCKED_SECONDS.from + i / rateHz, value]),
      })),
    ),
  });
}

export function channelSizesFigure({ channels }: Quality, palette: Palette, width = 680): Figure {
  const [before, after] = (['beforeUv', 'afterUv'] as const).map((key) =>
    channels.map((channel) => (channel[key] > 0.1 ? channel[key] : null)),
  );
  return beforeAndAfter(width, {
    tooltip,
    xAxis: { type: 'category', data: channels.map(({ name }) => name), axisLabel: { rotate: 90 } },
    yAxis: { type: 'log', name: '1–45 Hz (µV RMS)', nameGap: 40 },
    series: stagesOf(before, after, palette).map(({ values, ...stage }, index) => ({
      ...stage,
      type: 'scatter',
      symbol: index === 0 ? 'diamond' : 'circle',
      symbolSize: 8,
      data: values,
    })),
  });
}

/** Each beat against the interval that ends with it. A point's first value is its time. */
export function intervalsFigure(
  beats: readonly number[],
  doubtful: ReadonlySet<number>,
  shownSeconds: readonly [number, number],
  palette: Palette,
  startTime: string | null = null,
): Figure {
  const points = beats.slice(1).map((beat, index) => [beat, beat - beats[index]]);
  const shade = [{ xAxis: shownSeconds[0] }, { xAxis: shownSeconds[1] }] as [object, object];
  return {
    kind: 'chart',
    width: 680,
    height: 170,
    option: {
      legend: {},
      grid: { bottom: 26 },
      xAxis: {
        type: 'value',
        min: 0,
        max: 'dataMax',
        axisLabel: { formatter: (seconds: number) => clockText(startTime, seconds) },
      },
      yAxis: { type: 'value', name: 'Interval (s)', nameGap: 36, scale: true, splitNumber: 3 },
      series: [
        {
          name: 'Regular',
          type: 'scatter',
          symbolSize: 5,
          data: points.filter(([beat]) => !doubtful.has(beat)),
          markArea: { silent: true, itemStyle: { color: palette.accent, opacity: 0.18 }, data: [shade] },
        },
        {
          name: 'To check',
          type: 'scatter',
          symbol: 'diamond',
          symbolSize: 11,
          data: points.filter(([beat]) => doubtful.has(beat)),
        },
      ],
    },
  };
}
