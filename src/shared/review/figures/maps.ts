/** The head plots of the review screen. */
import type { FMap } from '../../../core/review/f-map.analysis.ts';
import { DISCHARGE_OFFSETS_SECONDS, type Field } from '../../../core/review/field.ts';
import type { BandMap } from '../../../core/review/selection-spectra.ts';
import { classNameOf } from '../../../core/spikes/labels.ts';
import { argMax, sum } from '../../../core/stats/descriptive.ts';
import type { Figure } from '../../figures/figure.ts';
import { type HeadPlot, headPlotFigure, headSeriesFigure } from '../../figures/head-plot.ts';
import type { Palette } from '../../figures/palette.ts';

export function voltagePlot(field: Field, title?: string): HeadPlot {
  return { ...field, scale: 'voltage', unit: 'µV', title };
}

/** `fields` lie at `DISCHARGE_OFFSETS_SECONDS`. */
export function dischargeSeriesFigure(fields: readonly Field[], palette: Palette): Figure {
  const plots = fields.map((field, step) => {
    const milliseconds = Math.round(1000 * DISCHARGE_OFFSETS_SECONDS[step]);
    return voltagePlot(field, `${['−', '', '+'][Math.sign(milliseconds) + 1]}${Math.abs(milliseconds)} ms`);
  });
  return headSeriesFigure(plots, palette, { columns: 5 });
}

export function fMapFigure({ electrodes, f, significant, label, count }: FMap, palette: Palette): Figure {
  const title = `${classNameOf(label)}, ${count} events`;
  return headPlotFigure(
    { electrodes, values: f, scale: 'statistic', unit: 'F', significant, title },
    palette,
    { size: 260 },
  );
}

export function fMapCaption({
  measure,
  count,
  alpha,
  permutations,
  significant,
  electrodes,
  f,
}: FMap): string {
  const response = measure === 'voltage' ? 'voltage at the peak' : 'log power';
  const found =
    significant.length > 0
      ? `${significant.length} of ${electrodes.length} electrodes are significant and ringed; F is largest at ${electrodes[argMax(f)]}.`
      : 'No electrode is significant.';
  return `F(1, ${count - 1}) of ${response} against the baseline before each event, common average; p ≤ ${alpha} after correction over ${permutations} permutations. ${found}`;
}

/** Each band's share of an electrode's power, or its power in dB, on one scale. */
export function bandsFigure(bands: readonly BandMap[], relative: boolean, palette: Palette): Figure {
  const plots = bands.map(({ name, lowHz, highHz, electrodes, powerUv2 }): HeadPlot => {
    const values = powerUv2.map((power, at) =>
      relative ? (100 * power) / sum(bands.map((band) => band.powerUv2[at])) : 10 * Math.log10(power),
    );
    return {
      electrodes,
      values,
      scale: 'statistic',
      unit: relative ? '%' : 'dB µV²',
      title: `${name} ${lowHz}–${highHz} Hz`,
    };
  });
  if (relative) return headSeriesFigure(plots, palette);
  // Zero decibels is no natural end for the scale, and would leave most of its colours unused.
  const decibels = plots.flatMap(({ values }) => Array.from(values)).filter(Number.isFinite);
  const low = decibels.length > 0 ? Math.floor(Math.min(...decibels)) : 0;
  const range = [low, Math.ceil(Math.max(low + 1, ...decibels))] as const;
  return headSeriesFigure(
    plots.map((plot) => ({ ...plot, range })),
    palette,
  );
}
