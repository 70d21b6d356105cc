import type { ThresholdedMap } from '../../../core/fmri/maps/clusters.ts';
import type { Sphere } from '../../../core/fmri/maps/concordance.ts';
import type { FmriResult } from '../../../core/fmri/result.ts';
import type { Backdrop } from '../../../core/fmri/prepare/backdrop.ts';
import type { Point } from '../../../core/fmri/space/affine.ts';
import { scatter } from '../../../core/fmri/space/grid.ts';
import { statisticSymbol } from '../../fmri/words.ts';
import type { Figure } from '../figure.ts';
import { brainMiddleMm, mosaicHeightsMm, overlayOf, zoneImage } from './layers.ts';
import { type Scene, slicesFigure, threePlanes } from './slices.ts';

export interface MapView {
  backdrop: Backdrop;
  map: ThresholdedMap;
  zone: readonly Sphere[];
  /** Where the planes cross. */
  atMm: Point;
}

export const MOSAIC = { columns: 6, rows: 2 };

function sceneOf({ backdrop, map, zone }: MapView): Scene {
  return {
    backdrop,
    overlay: { ...overlayOf(map), symbol: statisticSymbol(map) },
    outline: zone.length > 0 ? zoneImage(zone, backdrop.grid) : undefined,
  };
}

export function planesFigure(view: MapView): Figure {
  return slicesFigure({ ...sceneOf(view), crosshairMm: view.atMm }, threePlanes(view.atMm), 3);
}

export function mosaicFigure(view: MapView): Figure {
  const heights = mosaicHeightsMm(view.map.fit, MOSAIC.columns * MOSAIC.rows, view.atMm[2]);
  return slicesFigure(
    sceneOf(view),
    heights.map((mm) => ({ axis: 2, mm })),
    MOSAIC.columns,
  );
}

/** The edge of the analysed voxels over the anatomy, which shows both the coregistration and the coverage. */
export function coverageFigure({ fit, backdrop }: FmriResult): Figure {
  const outline = {
    grid: fit.grid,
    values: scatter(
      fit.grid,
      fit.voxels,
      fit.voxels.map(() => 1),
    ),
  };
  const [x, y, z] = brainMiddleMm(fit);
  // Off the midline, where a sagittal cut shows cortex and not the fissure.
  return slicesFigure({ backdrop, outline }, threePlanes([x - 20, y, z]), 3);
}
