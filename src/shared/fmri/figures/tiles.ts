/** Where slices are cut and how they are laid out: the same in the viewer and on the printed page. */
import type { Fit } from '../../../core/fmri/model/fit.ts';
import { compose, invert, point, type Point, scaleAndShift, transform } from '../../../core/space/affine.ts';
import { boundsMm, type Grid } from '../../../core/space/grid.ts';
import { formatNumber } from '../../format.ts';
import type { Box } from '../../figures/pen.ts';

/** A plane across one axis of the head. */
interface Cut {
  axis: number;
  mm: number;
}

/** A cut's cell, in voxels of the frame; the slice fills its width and lies in the middle of its height. */
export interface Tile extends Cut, Box {
  caption: string;
  sides: [left: string, right: string];
  /** With the patient's left on the right. */
  isMirrored: boolean;
}

export interface SliceLayout {
  /** The upright box that the tiles show. */
  frame: Grid;
  tiles: Tile[];
  width: number;
  height: number;
}

/** For a cut across x, y and z: the axes that run to the right and up. */
export const VIEWS = [
  { across: 1, up: 2 },
  { across: 0, up: 2 },
  { across: 0, up: 1 },
];

const MOSAIC = { columns: 7, rows: 2 };
/** Room for the labels under each row, as a share of the whole width. */
const FOOT_SHARE = 0.022;
const MAGNIFICATION = 2;
/** Left clear at the crosshair's centre, in voxels, so that it hides no small cluster. */
const CROSSHAIR_GAP = 5;

function layOut(frame: Grid, cuts: Cut[], columns: number, isRadiological: boolean): SliceLayout {
  const { shape } = frame;
  const widthOf = (some: Cut[]): number =>
    some.reduce((total, { axis }) => total + shape[VIEWS[axis].across], 0);
  const width = widthOf(cuts.slice(0, columns));
  const height = Math.max(...cuts.map(({ axis }) => shape[VIEWS[axis].up]));
  const rowHeight = height + FOOT_SHARE * width;
  const tiles = cuts.map((cut, index): Tile => ({
    ...cut,
    left: widthOf(cuts.slice(index - (index % columns), index)),
    top: Math.floor(index / columns) * rowHeight,
    width: widthOf([cut]),
    height,
    caption: `${'xyz'[cut.axis]} ${formatNumber(cut.mm, 0)}`,
    sides: cut.axis === 0 ? ['P', 'A'] : isRadiological ? ['R', 'L'] : ['L', 'R'],
    isMirrored: isRadiological && cut.axis !== 0,
  }));
  return { frame, tiles, width, height: Math.ceil(cuts.length / columns) * rowHeight };
}

export function threePlanes(frame: Grid, throughMm: Point, isRadiological = false): SliceLayout {
  return layOut(
    frame,
    [2, 1, 0].map((axis) => ({ axis, mm: throughMm[axis] })),
    3,
    isRadiological,
  );
}

/** Axial slices evenly spaced through the analysed voxels, moved so that one passes through the point. */
export function mosaic(
  frame: Grid,
  { grid, voxels }: Fit,
  throughMm: Point,
  isRadiological = false,
): SliceLayout {
  const count = MOSAIC.columns * MOSAIC.rows;
  const { low, high } = boundsMm(grid, voxels);
  const stepMm = (high[2] - low[2]) / count;
  const offsetMm = (((throughMm[2] - low[2]) % stepMm) + stepMm) % stepMm;
  const cuts = Array.from({ length: count }, (_, index) => ({
    axis: 2,
    mm: low[2] + offsetMm + index * stepMm,
  }));
  return layOut(frame, cuts, MOSAIC.columns, isRadiological);
}

/** A frame of the same shape that shows the surroundings of a point larger. */
export function magnified({ shape, affine }: Grid, centreMm: Point): Grid {
  const centre = transform(invert(affine), centreMm);
  const scale = point(() => 1 / MAGNIFICATION);
  const shift = point((axis) => centre[axis] - shape[axis] / 2 / MAGNIFICATION);
  return { shape, affine: compose(affine, scaleAndShift(scale, shift)) };
}

/** Where a tile's slice lies, at `zoom` pixels for each voxel of the frame. */
export function sliceBox({ frame }: SliceLayout, tile: Tile, zoom: number): Box {
  const height = frame.shape[VIEWS[tile.axis].up];
  const top = tile.top + (tile.height - height) / 2;
  return { left: zoom * tile.left, top: zoom * top, width: zoom * tile.width, height: zoom * height };
}

/** Where a position falls on one tile, as seen along the tile's axis. */
export function placeIn(layout: SliceLayout, tile: Tile, mm: Point, zoom: number): [x: number, y: number] {
  const { across, up } = VIEWS[tile.axis];
  const { left, top, width, height } = sliceBox(layout, tile, zoom);
  const voxel = transform(invert(layout.frame.affine), mm);
  const [along, rise] = [across, up].map((axis) => zoom * (voxel[axis] + 0.5));
  return [left + (tile.isMirrored ? width - along : along), top + height - rise];
}

/** The crosshair's four arms on one tile, as x and y in turn with NaN between the arms; none outside the tile. */
export function crosshairIn(layout: SliceLayout, tile: Tile, mm: Point, zoom: number): number[] {
  const { left, top, width, height } = sliceBox(layout, tile, zoom);
  const [x, y] = placeIn(layout, tile, mm, zoom);
  if (x < left || x > left + width || y < top || y > top + height) return [];
  const gap = zoom * CROSSHAIR_GAP;
  return [
    [left, y, x - gap, y],
    [x + gap, y, left + width, y],
    [x, top, x, y - gap],
    [x, y + gap, x, top + height],
  ].flatMap((arm) => [...arm, 0, NaN]);
}

/** The position at a place in the layout, or null beside the slices. */
export function positionAt(layout: SliceLayout, x: number, y: number): Point | null {
  const { shape, affine } = layout.frame;
  for (const tile of layout.tiles) {
    const { across, up } = VIEWS[tile.axis];
    const { left, top, width, height } = sliceBox(layout, tile, 1);
    const voxels = { [across]: tile.isMirrored ? left + width - x : x - left, [up]: top + height - y };
    if ([across, up].some((each) => voxels[each] < 0 || voxels[each] >= shape[each])) continue;
    return point((each) =>
      each === tile.axis ? tile.mm : affine[5 * each] * (voxels[each] - 0.5) + affine[4 * each + 3],
    );
  }
  return null;
}
