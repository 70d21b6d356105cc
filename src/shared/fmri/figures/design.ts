import type { DesignColumn } from '../../../core/fmri/model/confounds.ts';
import { type Figure, svgFigure } from '../../figures/figure.ts';
import type { Palette } from '../../figures/palette.ts';
import { shortened, SvgPen } from '../../figures/pen.ts';
import { pngDataUrl } from '../../figures/png.ts';
import { setTitle } from '../event-sets.ts';

const WIDEST_LABEL = 250;
const AXIS_ROOM = 22;
const CONDITION_ROW = 16;
/** The most that one kind of confound may take, however many columns it has. */
const TALLEST_GROUP = 72;
const PIXELS_PER_SCAN = 3;

/** The design matrix on its side, so that time runs as it does in the EEG. Each column has its own range of grey. */
export function designFigure(columns: readonly DesignColumn[], palette: Palette, width = 680): Figure {
  const pen = new SvgPen();
  const scans = columns[0]?.values.length ?? 0;
  const labelRoom = Math.min(WIDEST_LABEL, Math.round(width / 3));
  const plotWidth = width - labelRoom - 4;
  const muted = { colour: palette.textMuted };
  let top = 0;
  for (const [group, members] of Map.groupBy(columns, (column) => column.group)) {
    const rowHeight = Math.max(1, Math.min(CONDITION_ROW, Math.floor(TALLEST_GROUP / members.length)));
    const height = rowHeight * members.length;
    pen.elements += `<image x="${labelRoom}" y="${top}" width="${plotWidth}" height="${height}" preserveAspectRatio="none" href="${greyRows(members, scans, rowHeight)}"/>`;
    pen.text(shortened(setTitle(group), labelRoom), labelRoom - 8, top + height / 2 + 4, {
      colour: palette.text,
      anchor: 'end',
    });
    top += height + 5;
  }
  pen.text('1', labelRoom, top + 10, muted);
  pen.text('Volume', labelRoom + plotWidth / 2, top + 10, { ...muted, anchor: 'middle' });
  pen.text(String(scans), labelRoom + plotWidth, top + 10, { ...muted, anchor: 'end' });
  return svgFigure(width, top + AXIS_ROOM, pen.elements);
}

/** Cells are several pixels each, since viewers blur a picture that they enlarge. */
function greyRows(columns: DesignColumn[], scans: number, rowHeight: number): string {
  const cellBytes = 3 * PIXELS_PER_SCAN;
  const rgb = new Uint8Array(cellBytes * scans * rowHeight * columns.length);
  columns.forEach(({ values }, index) => {
    const [low, high] = [Math.min(...values), Math.max(...values)];
    const line = new Uint8Array(cellBytes * scans).map(
      (_, at) => (255 * (values[Math.floor(at / cellBytes)] - low)) / (high - low),
    );
    for (let row = 0; row < rowHeight; row++) rgb.set(line, (index * rowHeight + row) * line.length);
  });
  return pngDataUrl(PIXELS_PER_SCAN * scans, rowHeight * columns.length, rgb);
}
