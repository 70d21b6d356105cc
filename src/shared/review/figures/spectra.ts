import type { Span } from '../../../core/eeg/events.ts';
import type { TraceSpectra } from '../../../core/review/selection-spectra.ts';
import type { Figure } from '../../figures/figure.ts';
import { heatMap } from '../../figures/heat-map.ts';
import type { Palette } from '../../figures/palette.ts';

const RANGE_DB = 35;
const SIZE = { width: 400, height: 190 };

export function spectrogramFigure(
  { columns }: TraceSpectra,
  { duration }: Span,
  unit: string,
  palette: Palette,
): Figure {
  const { stepHz, density } = columns[0];
  const rows = Array.from(density, (_, bin) => columns.map((column) => 10 * Math.log10(column.density[bin])));
  const high = Math.ceil(Math.max(-200, ...rows.flat().filter(Number.isFinite)));
  return heatMap(
    {
      rows,
      x: { title: 'Time into the selection (s)', from: 0, to: duration },
      y: { title: 'Frequency (Hz)', from: -stepHz / 2, to: (density.length - 0.5) * stepHz },
      scale: { title: `dB ${unit}²/Hz`, low: high - RANGE_DB, high },
      ...SIZE,
    },
    palette,
  );
}

export function spectrumFigure(
  { spectrum: { stepHz, density } }: TraceSpectra,
  unit: string,
  palette: Palette,
): Figure {
  const round = (value: number): number => Number(value.toFixed(2));
  const data = Array.from(density, (power, bin) => [
    round(bin * stepHz),
    round(10 * Math.log10(power)),
  ]).slice(1);
  return {
    kind: 'chart',
    ...SIZE,
    option: {
      grid: { top: 10 },
      tooltip: { trigger: 'axis' },
      xAxis: { type: 'value', name: 'Frequency (Hz)', max: Math.ceil(data.at(-1)?.[0] ?? 1) },
      yAxis: { type: 'value', name: `dB ${unit}²/Hz`, nameGap: 34, scale: true },
      series: [
        { type: 'line', data: data.filter(([, power]) => Number.isFinite(power)), color: palette.accent },
      ],
    },
  };
}
