import { FEWEST_MAPPED_ELECTRODES } from '../../../core/review/field.ts';
import type { SlowingResult } from '../../../core/slowing/slowing.analysis.ts';
import type { Figure } from '../../figures/figure.ts';
import { type HeadPlot, headPlotFigure } from '../../figures/head-plot.ts';
import type { Palette } from '../../figures/palette.ts';

/** The scale reaches at least this far, so that an ordinary background looks quiet. */
const LEAST_TOP_UV = 15;

export function canMapSlowing({ byElectrode }: SlowingResult): boolean {
  return byElectrode.filter(({ slowUv }) => slowUv !== null).length >= FEWEST_MAPPED_ELECTRODES;
}

export function slowingMapFigure(
  { byElectrode, focal }: SlowingResult,
  measure: 'share' | 'size',
  palette: Palette,
  size = 220,
): Figure {
  const values = byElectrode.map(({ slowShare, slowUv }) =>
    measure === 'share' ? 100 * (slowShare ?? NaN) : (slowUv ?? NaN),
  );
  const plot: HeadPlot = {
    electrodes: byElectrode.map(({ name }) => name),
    values,
    scale: 'statistic',
    unit: measure === 'share' ? '%' : 'µV',
    range: [
      0,
      measure === 'share' ? 100 : Math.ceil(Math.max(LEAST_TOP_UV, ...values.filter(Number.isFinite))),
    ],
    significant: focal.length > 0 ? focal.flatMap(({ electrodes }) => electrodes) : undefined,
  };
  return headPlotFigure(plot, palette, { size });
}
