/** MRI slices as a figure: the pixels as a PNG, and the labels over them as vectors. */
import { LOBES } from '../../../core/anatomy/lobes.ts';
import type { Point } from '../../../core/space/affine.ts';
import { formatNumber } from '../../format.ts';
import { type Figure, svgFigure } from '../../figures/figure.ts';
import { cssColourAt } from '../../figures/palette.ts';
import { SvgPen, textWidth } from '../../figures/pen.ts';
import { pngDataUrl } from '../../figures/png.ts';
import { type ClusterOverlay, LOBE_COLOURS, MRI_COLOURS } from './layers.ts';
import { type SliceLayers, slicePixels } from './pixels.ts';
import { crosshairIn, sliceBox, type SliceLayout, type Tile } from './tiles.ts';

const PIXELS_PER_POINT = 2;
const SIDE_INSET = 0.08;
const BAR = { share: 0.14, height: 8, steps: 28 };
const LINE_HEIGHT = 16;
const TEXT = { colour: MRI_COLOURS.text };

interface SlicesOptions {
  crosshairMm?: Point;
  width?: number;
  /** Draws over each slice, at `zoom` points for each voxel of the frame. */
  annotate?(pen: SvgPen, tile: Tile, zoom: number): void;
}

export function slicesFigure(
  layers: SliceLayers,
  layout: SliceLayout,
  { crosshairMm, width = 680, annotate }: SlicesOptions = {},
): Figure {
  const zoom = width / layout.width;
  const last = layout.tiles.at(-1)!;
  const keyTop = Math.ceil(zoom * (last.top + last.height)) + LINE_HEIGHT + 2;
  const height = keyTop + (layers.overlay || layers.lobes ? LINE_HEIGHT : 0);
  const pen = new SvgPen();
  pen.box({ left: 0, top: 0, width, height }, '#000000');
  for (const tile of layout.tiles) {
    const { left, top, width: w, height: h } = sliceBox(layout, tile, zoom);
    const [across, down] = [w, h].map((points) => Math.round(PIXELS_PER_POINT * points));
    const url = pngDataUrl(across, down, slicePixels(layers, layout.frame, tile, across, down));
    pen.elements += `<image x="${left}" y="${top}" width="${w}" height="${h}" preserveAspectRatio="none" href="${url}"/>`;
    if (crosshairMm)
      pen.line(crosshairIn(layout, tile, crosshairMm, zoom), {
        colour: MRI_COLOURS.crosshair,
        width: 0.6,
        opacity: 0.55,
      });
    annotate?.(pen, tile, zoom);
    const baseline = zoom * (tile.top + tile.height) + 10;
    pen.text(tile.sides[0], left + SIDE_INSET * w, baseline, { ...TEXT, bold: true });
    pen.text(tile.sides[1], left + (1 - SIDE_INSET) * w, baseline, { ...TEXT, bold: true, anchor: 'end' });
    pen.text(tile.caption, left + w / 2, baseline, { ...TEXT, size: 10, anchor: 'middle' });
  }
  if (layers.overlay) drawBars(pen, layers.overlay, width, keyTop);
  if (layers.lobes) drawLobeKey(pen, width, keyTop);
  return svgFigure(width, height, pen.elements);
}

function drawBars(
  pen: SvgPen,
  { changes, low, high, symbol }: ClusterOverlay,
  width: number,
  top: number,
): void {
  const step = (BAR.share * width) / BAR.steps;
  changes.forEach((change, index) => {
    const left = (width * (index + 0.58)) / changes.length - (step * BAR.steps) / 2;
    for (let part = 0; part < BAR.steps; part++) {
      const colour = cssColourAt(MRI_COLOURS[change], part / (BAR.steps - 1));
      pen.box({ left: left + part * step, top, width: step + 0.3, height: BAR.height }, colour);
    }
    const style = { ...TEXT, size: 10 };
    pen.text(
      `${change === 'increase' ? 'Up' : 'Down'}, ${symbol} ${formatNumber(low)}`,
      left - 4,
      top + BAR.height,
      { ...style, anchor: 'end' },
    );
    pen.text(formatNumber(high), left + step * BAR.steps + 4, top + BAR.height, style);
  });
}

function drawLobeKey(pen: SvgPen, width: number, top: number): void {
  const gap = (width - textWidth(LOBES.join(''))) / LOBES.length;
  let left = 4;
  for (const lobe of LOBES) {
    pen.box({ left, top, width: BAR.height, height: BAR.height }, LOBE_COLOURS[lobe]);
    pen.text(lobe, left + BAR.height + 3, top + BAR.height, TEXT);
    left += textWidth(lobe) + gap;
  }
}
