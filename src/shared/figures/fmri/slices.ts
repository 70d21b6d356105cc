/** MRI slices drawn without a browser: the pixels as a PNG, and the labels over them as vectors. */
import type { Backdrop } from '../../../core/fmri/prepare/backdrop.ts';
import { compose, invert, type Point, transform } from '../../../core/fmri/space/affine.ts';
import { type Grid, type Image, interpolate } from '../../../core/fmri/space/grid.ts';
import { formatNumber } from '../../format.ts';
import { type Figure, svgFigure } from '../figure.ts';
import { colourAt, cssColourAt } from '../palette.ts';
import { SvgPen } from '../pen.ts';
import { pngDataUrl } from '../png.ts';
import { MRI_COLOURS, type Overlay } from './layers.ts';

export interface Scene {
  backdrop: Backdrop;
  overlay?: Overlay & { symbol: string };
  /** The edge of where this image exceeds a half. */
  outline?: Image<ArrayLike<number>>;
  crosshairMm?: Point;
}

/** A plane across one axis of the head. */
export interface Cut {
  axis: number;
  mm: number;
}

/** For a cut across x, y and z: the axes that run to the right and up, and the letters at its two sides. */
const VIEWS = [
  { across: 1, up: 2, sides: ['P', 'A'] },
  { across: 0, up: 2, sides: ['L', 'R'] },
  { across: 0, up: 1, sides: ['L', 'R'] },
];
const PIXELS_PER_POINT = 2;
const FOOT = 18;
const BAR = { width: 140, height: 8, steps: 28, room: 22 };
const TEXT = { colour: MRI_COLOURS.text };

export function threePlanes(throughMm: Point): Cut[] {
  return [2, 1, 0].map((axis) => ({ axis, mm: throughMm[axis] }));
}

/** The cuts in rows of `columns`, all at one scale, with the patient's left on the left. */
export function slicesFigure(scene: Scene, cuts: Cut[], columns: number, width = 680): Figure {
  const { shape } = scene.backdrop.grid;
  const zoom =
    width / cuts.slice(0, columns).reduce((total, { axis }) => total + shape[VIEWS[axis].across], 0);
  const rowHeight = zoom * Math.max(...cuts.map(({ axis }) => shape[VIEWS[axis].up])) + FOOT;
  const height = Math.ceil(Math.ceil(cuts.length / columns) * rowHeight) + (scene.overlay ? BAR.room : 0);
  const pen = new SvgPen();
  pen.box({ left: 0, top: 0, width, height }, '#000000');
  let left = 0;
  cuts.forEach((cut, index) => {
    if (index % columns === 0) left = 0;
    const { across, up, sides } = VIEWS[cut.axis];
    const [w, h] = [zoom * shape[across], zoom * shape[up]];
    const foot = (Math.floor(index / columns) + 1) * rowHeight - FOOT;
    const top = foot - (rowHeight - FOOT + h) / 2;
    const url = slicePng(scene, cut, Math.round(PIXELS_PER_POINT * w), Math.round(PIXELS_PER_POINT * h));
    pen.elements += `<image x="${left}" y="${top}" width="${w}" height="${h}" preserveAspectRatio="none" href="${url}"/>`;
    if (scene.crosshairMm) {
      const voxel = transform(invert(scene.backdrop.grid.affine), scene.crosshairMm);
      const [x, y] = [left + zoom * (voxel[across] + 0.5), top + h - zoom * (voxel[up] + 0.5)];
      pen.line([left, y, left + w, y, 0, NaN, x, top, x, top + h], {
        colour: MRI_COLOURS.crosshair,
        width: 0.6,
        opacity: 0.55,
      });
    }
    pen.text(sides[0], left + 8, foot + 11, { ...TEXT, bold: true });
    pen.text(sides[1], left + w - 8, foot + 11, { ...TEXT, bold: true, anchor: 'end' });
    pen.text(`${'xyz'[cut.axis]} ${formatNumber(cut.mm, 0)} mm`, left + w / 2, foot + 11, {
      ...TEXT,
      size: 10,
      anchor: 'middle',
    });
    left += w;
  });
  if (scene.overlay) drawBar(pen, scene.overlay, (width - BAR.width) / 2, height - BAR.room + 6);
  return svgFigure(width, height, pen.elements);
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
      if (value > 0.5 && [-2, 2, -2 * width, 2 * width].some((step) => inside[pixel + step] <= 0.5))
        rgb.set(colour, 3 * pixel);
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
