/** The pixels of one MRI slice: the same code draws the viewer and the printed page, and needs no graphics card. */
import { LOBES } from '../../../core/anatomy/lobes.ts';
import type { Backdrop } from '../../../core/fmri/prepare/backdrop.ts';
import { compose } from '../../../core/space/affine.ts';
import { type Grid, type Image, interpolate } from '../../../core/space/grid.ts';
import { nearest, resample } from '../../../core/space/resample.ts';
import { colourAt } from '../../figures/palette.ts';
import { type ClusterOverlay, LOBE_COLOURS, MRI_COLOURS } from './layers.ts';
import { type Tile, VIEWS } from './tiles.ts';

export interface SliceLayers {
  backdrop: Backdrop;
  overlay?: ClusterOverlay;
  /** The edge of where this image exceeds a half. */
  outline?: Image<ArrayLike<number>>;
  /** From `lobeImage`. */
  lobes?: Image<ArrayLike<number>>;
}

/** As a share of the slice's width. */
const OUTLINE_SHARE = 0.007;
const LOBE_OPACITY = 0.35;

const rgbOf = (colour: string): ArrayLike<number> => colourAt([colour, colour], 0);

/** The tile's pixels as a grid one voxel thick. */
function pixelGrid({ shape, affine }: Grid, tile: Tile, width: number, height: number): Grid {
  const { across, up } = VIEWS[tile.axis];
  const [stepAcross, stepUp] = [shape[across] / width, shape[up] / height];
  const first = tile.isMirrored ? shape[across] - stepAcross / 2 : stepAcross / 2;
  const toVoxels = Array.from({ length: 12 }, () => 0);
  toVoxels.splice(4 * across, 4, tile.isMirrored ? -stepAcross : stepAcross, 0, 0, first - 0.5);
  toVoxels.splice(4 * up, 4, 0, -stepUp, 0, shape[up] - stepUp / 2 - 0.5);
  toVoxels[4 * tile.axis + 3] = (tile.mm - affine[4 * tile.axis + 3]) / affine[5 * tile.axis];
  return { shape: [width, height, 1], affine: compose(affine, toVoxels) };
}

/** Red, green and blue for each pixel, row after row. `frame` is the box that the tiles show. */
export function slicePixels(
  layers: SliceLayers,
  frame: Grid,
  tile: Tile,
  width: number,
  height: number,
): Uint8Array {
  const { backdrop, overlay, outline, lobes } = layers;
  const grid = pixelGrid(frame, tile, width, height);
  const rgb = new Uint8Array(3 * width * height);
  const greys = resample(backdrop, grid, interpolate);
  for (let pixel = 0; pixel < greys.length; pixel++)
    rgb[3 * pixel] = rgb[3 * pixel + 1] = rgb[3 * pixel + 2] = greys[pixel];
  if (lobes) tint(rgb, resample(lobes, grid, nearest));
  // Statistics are shown voxel by voxel, so that a cluster looks no larger or smaller than it is.
  if (overlay) paint(rgb, resample(overlay, grid, nearest), overlay);
  if (outline) drawEdge(rgb, resample(outline, grid, interpolate), width);
  return rgb;
}

function tint(rgb: Uint8Array, lobes: Float32Array): void {
  const colours = LOBES.map((lobe) => rgbOf(LOBE_COLOURS[lobe]));
  for (let at = 0; at < rgb.length; at++) {
    const lobe = lobes[Math.floor(at / 3)];
    if (lobe > 0) rgb[at] += LOBE_OPACITY * (colours[lobe - 1][at % 3] - rgb[at]);
  }
}

function paint(rgb: Uint8Array, values: Float32Array, { low, high }: ClusterOverlay): void {
  const colours = new Map<number, ArrayLike<number>>();
  for (let pixel = 0; pixel < values.length; pixel++) {
    const value = values[pixel];
    if (value === 0) continue;
    if (!colours.has(value))
      colours.set(
        value,
        colourAt(MRI_COLOURS[value > 0 ? 'increase' : 'decrease'], (Math.abs(value) - low) / (high - low)),
      );
    rgb.set(colours.get(value)!, 3 * pixel);
  }
}

function drawEdge(rgb: Uint8Array, inside: Float32Array, width: number): void {
  const colour = rgbOf(MRI_COLOURS.outline);
  const thickness = Math.max(2, Math.round(OUTLINE_SHARE * width));
  const isNearEdge = (pixel: number, reach: number): boolean =>
    Math.min(
      inside[pixel - reach],
      inside[pixel + reach],
      inside[pixel - reach * width],
      inside[pixel + reach * width],
    ) <= 0.5;
  for (let pixel = 0; pixel < inside.length; pixel++) {
    // A black rim inside the line keeps it apart from the map's colours.
    if (inside[pixel] > 0.5 && isNearEdge(pixel, thickness + 1))
      rgb.set(isNearEdge(pixel, thickness) ? colour : [0, 0, 0], 3 * pixel);
  }
}
