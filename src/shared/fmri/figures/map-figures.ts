import type { ThresholdedMap } from '../../../core/fmri/maps/clusters.ts';
import type { Sphere } from '../../../core/fmri/maps/concordance.ts';
import type { FmriResult } from '../../../core/fmri/result.ts';
import type { Backdrop } from '../../../core/fmri/prepare/backdrop.ts';
import type { Point } from '../../../core/space/affine.ts';
import { maskOf } from '../../../core/space/grid.ts';
import { statisticSymbol } from '../wording.ts';
import type { Figure } from '../../figures/figure.ts';
import { brainMiddleMm, overlayOf, zoneImage } from './layers.ts';
import { slicesFigure } from './slices.ts';
import { type Layout, mosaic, threePlanes } from './tiles.ts';

export interface MapView {
  backdrop: Backdrop;
  map: ThresholdedMap;
  zone: readonly Sphere[];
  /** Where the planes cross. */
  atMm: Point;
  isMosaic?: boolean;
}

export function layoutOf({ backdrop, map, atMm, isMosaic }: MapView): Layout {
  return isMosaic ? mosaic(backdrop.grid, map.fit, atMm) : threePlanes(backdrop.grid, atMm);
}

export function mapFigure(view: MapView, { isBare = false } = {}): Figure {
  const { backdrop, map, zone, atMm, isMosaic } = view;
  const scene = {
    backdrop,
    overlay: { ...overlayOf(map), symbol: statisticSymbol(map) },
    outline: zone.length > 0 ? zoneImage(zone, backdrop.grid) : undefined,
    crosshairMm: isMosaic ? undefined : atMm,
    isBare,
  };
  return slicesFigure(scene, layoutOf(view));
}

/** The edge of the analysed voxels over the anatomy, which shows both the coregistration and the coverage. */
export function coverageFigure({ fit, backdrop }: FmriResult): Figure {
  const outline = { grid: fit.grid, values: maskOf(fit.grid, fit.voxels) };
  const [x, y, z] = brainMiddleMm(fit);
  // Off the midline, where a sagittal cut shows cortex and not the fissure.
  return slicesFigure({ backdrop, outline }, threePlanes(backdrop.grid, [x - 20, y, z]));
}
