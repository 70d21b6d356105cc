/** MRI slices drawn without a browser: the pixels as a PNG, and the labels over them as vectors. */
import type { Backdrop } from '../../../core/fmri/prepare/backdrop.ts';
import { compose, invert, type Point, transform } from '../../../core/space/affine.ts';
import { type Grid, type Image, interpolate } from '../../../core/space/grid.ts';
import { formatNumber } from '../../format.ts';
import { type Figure, svgFigure } from '../../figures/figure.ts';
import { colourAt, cssColourAt } from '../../figures/palette.ts';
import { SvgPen } from '../../figures/pen.ts';
import { pngDataUrl } from '../../figures/png.ts';
import { MRI_COLOURS, type Overlay } from './layers.ts';
import { type Cut, type Layout, VIEWS } from './tiles.ts';

export interface Scene {
  backdrop: Backdrop;
  overlay?: Overlay & { symbol: string };
  /** The edge of where this image exceeds a half. */
  outline?: Image<ArrayLike<number>>;
  crosshairMm?: Point;
  /** Without labels and colour bar, for a viewer that has its own. */
  isBare?: boolean;
}

const PIXELS_PER_POINT = 2;
const OUTLINE_PIXELS = 3;
const WIDTH = 680;
const SIDE_INSET = 0.12;
const BAR = { width: 140, height: 8, steps: 28, room: 22 };
const TEXT = { colour: MRI_COLOURS.text };

export function slicesFigure(scene: Scene, layout: Layout): Figure {
  const { shape, affine } = scene.backdrop.grid;
  const zoom = WIDTH / layout.width;
  const height = Math.ceil(zoom * layout.height) + (scene.isBare ? 0 : scene.overlay ? BAR.room : 4);
  const pen = new SvgPen();
  pen.box({ left: 0, top: 0, width: WIDTH, height }, '#000000');
  for (const tile of layout.tiles) {
    const { across, up } = VIEWS[tile.axis];
    const [left, w, h] = [zoom * tile.left, zoom * tile.width, zoom * shape[up]];
    const top = zoom * (tile.top + tile.height / 2) - h / 2;
    const url = slicePng(scene, tile, Math.round(PIXELS_PER_POINT * w), Math.round(PIXELS_PER_POINT * h));
    pen.elements += `<image x="${left}" y="${top}" width="${w}" height="${h}" preserveAspectRatio="none" href="${url}"/>`;
    if (scene.crosshairMm) {
      const voxel = transform(invert(affine), scene.crosshairMm);
      const [x, y] = [left + zoom * (voxel[across] + 0.5), top + h - zoom * (voxel[up] + 0.5)];
      pen.line([left, y, left + w, y, 0, NaN, x, top, x, top + h], {
        colour: MRI_COLOURS.crosshair,
        width: 0.6,
        opacity: 0.55,
      });
    }
    if (scene.isBare) continue;
    const baseline = zoom * (tile.top + tile.height) + 10;
    pen.text(tile.sides[0], left + SIDE_INSET * w, baseline, { ...TEXT, bold: true });
    pen.text(tile.sides[1], left + (1 - SIDE_INSET) * w, baseline, { ...TEXT, bold: true, anchor: 'end' });
    pen.text(tile.caption, left + w / 2, baseline, { ...TEXT, size: 10, anchor: 'middle' });
  }
  if (scene.overlay && !scene.isBare)
    drawBar(pen, scene.overlay, (WIDTH - BAR.width) / 2, height - BAR.room + 6);
  return svgFigure(WIDTH, height, pen.elements);
}

function drawBar(
  pen: SvgPen,
  { scale, low, high, symbol }: NonNullable<Scene['overlay']>,
  left: number,
  top: number,
): void {
  const step = BAR.width / BAR.steps;
  for (let index = 0; index < BAR.steps; index++) {
    pen.box(
      { left: left + index * step, top, width: step + 0.3, height: BAR.height },
      cssColourAt(scale, index / (BAR.steps - 1)),
    );
  }
  pen.text(`${symbol} ${formatNumber(low)}`, left - 6, top + BAR.height, { ...TEXT, anchor: 'end' });
  pen.text(formatNumber(high), left + BAR.width + 6, top + BAR.height, TEXT);
}

function slicePng({ backdrop, overlay, outline }: Scene, cut: Cut, width: number, height: number): string {
  const { across, up } = VIEWS[cut.axis];
  const { shape, affine } = backdrop.grid;
  const pixelToVoxel = Array.from({ length: 12 }, () => 0);
  pixelToVoxel.splice(4 * across, 4, shape[across] / width, 0, 0, shape[across] / width / 2 - 0.5);
  pixelToVoxel.splice(4 * up, 4, 0, -shape[up] / height, 0, shape[up] - shape[up] / height / 2 - 0.5);
  pixelToVoxel[4 * cut.axis + 3] = (cut.mm - affine[4 * cut.axis + 3]) / affine[5 * cut.axis];
  const sampled = (image: Image<ArrayLike<number>>, read: typeof interpolate): Float32Array => {
    const m = compose(invert(image.grid.affine), affine, pixelToVoxel);
    return new Float32Array(width * height).map((_, pixel) => {
      const [x, y] = [pixel % width, Math.floor(pixel / width)];
      return (
        read(image, m[0] * x + m[1] * y + m[3], m[4] * x + m[5] * y + m[7], m[8] * x + m[9] * y + m[11]) || 0
      );
    });
  };
  const rgb = new Uint8Array(3 * width * height);
  sampled(backdrop, interpolate).forEach((grey, pixel) => rgb.fill(grey, 3 * pixel, 3 * pixel + 3));
  if (overlay) {
    sampled(overlay, nearest).forEach((value, pixel) => {
      if (value > 0)
        rgb.set(colourAt(overlay.scale, (value - overlay.low) / (overlay.high - overlay.low)), 3 * pixel);
    });
  }
  if (outline) {
    const colour = colourAt([MRI_COLOURS.outline, MRI_COLOURS.outline], 0);
    sampled(outline, interpolate).forEach((value, pixel, inside) => {
      const isNearEdge = (reach: number): boolean =>
        [-1, 1, -width, width].some((step) => inside[pixel + reach * step] <= 0.5);
      // A black rim inside the line keeps it apart from the map's colours.
      if (value > 0.5 && isNearEdge(OUTLINE_PIXELS + 1))
        rgb.set(isNearEdge(OUTLINE_PIXELS) ? colour : [0, 0, 0], 3 * pixel);
    });
  }
  return pngDataUrl(width, height, rgb);
}

/** Statistics are shown voxel by voxel, so that a cluster looks no larger or smaller than it is. */
function nearest({ grid, values }: { grid: Grid; values: ArrayLike<number> }, ...indices: Point): number {
  const [x, y, z] = indices.map(Math.round);
  const [nx, ny] = grid.shape;
  return x >= 0 && x < nx && y >= 0 && y < ny ? values[x + nx * (y + ny * z)] : 0;
}
