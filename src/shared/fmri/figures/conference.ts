import { highestPointMm } from '../../../core/fmri/maps/compare.ts';
import type { Figure } from '../../figures/figure.ts';
import { headPlotFigure } from '../../figures/head-plot.ts';
import type { Palette } from '../../figures/palette.ts';
import { tracesFigure } from '../../figures/traces.ts';
import { leadingMap, type StudyFinding } from '../findings.ts';
import { mapFigure } from './map-figures.ts';

const EEG = { width: 225, height: 175 };
const FIELD_SIZE = 125;
const SLICES_WIDTH = 385;

/** One kind of discharge in a row: its EEG, its field and its main cluster, of which any may be missing. */
export function conferenceFigures(
  finding: StudyFinding,
  palette: Palette,
  isRadiological?: boolean,
): Figure[] {
  const { model } = finding;
  const example = model.examples.find(({ condition }) => condition === finding.condition);
  const field = model.fields.find(({ condition }) => condition === finding.condition);
  const map = leadingMap(finding);
  return [
    example &&
      tracesFigure(example.page, palette, { ...EEG, zeroSeconds: example.zeroSeconds, caption: false }),
    field && headPlotFigure({ ...field, scale: 'voltage', unit: 'µV' }, palette, { size: FIELD_SIZE }),
    map.clusters.length > 0
      ? mapFigure({ model, map, atMm: highestPointMm(map), isRadiological }, SLICES_WIDTH)
      : undefined,
  ].filter((figure) => figure !== undefined);
}
