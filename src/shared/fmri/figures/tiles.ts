/** Where slices are cut and how they are laid out: the same in the viewer and on the printed page. */
import type { Fit } from '../../../core/fmri/model/fit.ts';
import { point, type Point } from '../../../core/space/affine.ts';
import { boundsMm, type Grid } from '../../../core/space/grid.ts';
import { formatNumber } from '../../format.ts';
import type { Box } from '../../figures/pen.ts';

/** A plane across one axis of the head. */
export interface Cut {
  axis: number;
  mm: number;
}

/** A cut's cell, in voxels of the backdrop; the slice fills its width and lies in the middle of its height. */
export interface Tile extends Cut, Box {
  caption: string;
  sides: [left: string, right: string];
}

export interface Layout {
  tiles: Tile[];
  width: number;
  height: number;
}

/** For a cut across x, y and z: the axes that run to the right and up. The patient's left is on the left. */
export const VIEWS = [
  { across: 1, up: 2 },
  { across: 0, up: 2 },
  { across: 0, up: 1 },
];

const MOSAIC = { columns: 7, rows: 2 };
/** Room for the labels under each row, as a share of the whole width. */
const FOOT_SHARE = 0.022;

function layOut({ shape }: Grid, cuts: Cut[], columns: number): Layout {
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
    sides: cut.axis === 0 ? ['P', 'A'] : ['L', 'R'],
  }));
  return { tiles, width, height: Math.ceil(cuts.length / columns) * rowHeight };
}

export function threePlanes(backdrop: Grid, throughMm: Point): Layout {
  return layOut(
    backdrop,
    [2, 1, 0].map((axis) => ({ axis, mm: throughMm[axis] })),
    3,
  );
}

/** Axial slices evenly spaced through the analysed voxels, moved so that one passes through the point. */
export function mosaic(backdrop: Grid, { grid, voxels }: Fit, throughMm: Point): Layout {
  const count = MOSAIC.columns * MOSAIC.rows;
  const { low, high } = boundsMm(grid, voxels);
  const stepMm = (high[2] - low[2]) / count;
  const offsetMm = (((throughMm[2] - low[2]) % stepMm) + stepMm) % stepMm;
  const cuts = Array.from({ length: count }, (_, index) => ({
    axis: 2,
    mm: low[2] + offsetMm + index * stepMm,
  }));
  return layOut(backdrop, cuts, MOSAIC.columns);
}

/** The position at a place in the layout, or null beside the slices. The backdrop's grid is upright. */
export function positionAt({ shape, affine }: Grid, { tiles }: Layout, x: number, y: number): Point | null {
  for (const { axis, mm, left, top, height } of tiles) {
    const { across, up } = VIEWS[axis];
    const voxels = { [across]: x - left, [up]: top + (height + shape[up]) / 2 - y };
    if ([across, up].some((each) => voxels[each] < 0 || voxels[each] >= shape[each])) continue;
    return point((each) =>
      each === axis ? mm : affine[5 * each] * (voxels[each] - 0.5) + affine[4 * each + 3],
    );
  }
  return null;
}
