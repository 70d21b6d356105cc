/** A template, its field, and the events laid over one another. Negative is up, as on the EEG page. */
import type { LineSeriesOption } from 'echarts';
import { electrodePosition } from '../../../core/eeg/electrodes.ts';
import { FEWEST_MAPPED_ELECTRODES } from '../../../core/review/field.ts';
import type { Search } from '../../../core/spikes/search.ts';
import { fieldOf, type Template, templateSpan } from '../../../core/spikes/template.ts';
import { LINE_LEGEND } from '../../figures/chart-parts.ts';
import type { Figure } from '../../figures/figure.ts';
import { headPlotFigure } from '../../figures/head-plot.ts';
import type { Palette } from '../../figures/palette.ts';

interface Size {
  width: number;
  height: number;
}

function trace(
  samples: Float32Array,
  rateHz: number,
  color: string,
  width: number,
  opacity = 1,
): LineSeriesOption {
  const { before } = templateSpan(rateHz);
  const data = Array.from(samples, (value, index) => [(1000 * (index - before)) / rateHz, value]);
  return { type: 'line', data, color, lineStyle: { width, opacity }, emphasis: { disabled: true } };
}

function tracesChart(series: LineSeriesOption[], legend: string[], size: Size): Figure {
  return {
    kind: 'chart',
    ...size,
    option: {
      legend: { ...LINE_LEGEND, data: legend, right: 8, selectedMode: false },
      grid: { left: 52, right: 14, top: 22, bottom: 40 },
      xAxis: {
        type: 'value',
        name: 'Time from the peak (ms)',
        nameGap: 24,
        min: -300,
        max: 700,
        axisLine: { onZero: false },
        axisLabel: { showMinLabel: false, showMaxLabel: false },
      },
      yAxis: {
        type: 'value',
        name: 'µV, negative up',
        nameGap: 38,
        inverse: true,
        splitNumber: 4,
        axisLine: { onZero: false },
      },
      series,
    },
  };
}

export function templateFigure(template: Template, palette: Palette, size: Size): Figure {
  const { waveforms, names, target, rateHz } = template;
  const others = waveforms
    .filter((_, row) => row !== target)
    .map((row) => trace(row, rateHz, palette.textMuted, 1, 0.45));
  return tracesChart(
    [...others, { ...trace(waveforms[target], rateHz, palette.accent, 2.2), name: names[target] }],
    [names[target]],
    size,
  );
}

/** Series i is the event `stack[i]`. */
export function stackFigure(
  { stack }: Search,
  rateHz: number,
  threshold: number,
  palette: Palette,
  size: Size,
): Figure {
  const series = stack.map(({ score, samples }): LineSeriesOption => {
    const isFound = score >= threshold;
    return {
      ...trace(samples, rateHz, isFound ? palette.accent : palette.borderStrong, 1, isFound ? 0.55 : 0.5),
      name: isFound ? 'Above the threshold' : 'Below',
      z: isFound ? 3 : 2,
      triggerLineEvent: true,
      emphasis: { lineStyle: { width: 2.2, opacity: 1, color: palette.text } },
    };
  });
  return tracesChart(series, [...new Set(series.map(({ name }) => String(name)))], size);
}

/** False for a bipolar recording, or one that names too few electrodes. */
export function hasField({ names }: Template): boolean {
  return names.filter((name) => electrodePosition(name)).length >= FEWEST_MAPPED_ELECTRODES;
}

export function fieldFigure(template: Template, palette: Palette, size: number): Figure {
  const plot = {
    electrodes: template.names,
    values: fieldOf(template),
    scale: 'voltage',
    unit: 'µV',
  } as const;
  return headPlotFigure(plot, palette, { size });
}
