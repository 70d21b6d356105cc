import type { FmriResult } from '../../../core/fmri/result.ts';
import { invert, point, type Point, transform } from '../../../core/space/affine.ts';
import { maskOf } from '../../../core/space/grid.ts';
import type { Figure } from '../../figures/figure.ts';
import { type ReadMap, zoneAreas } from '../findings.ts';
import { brainBox, lobeImage, overlayOf, zoneImage } from './layers.ts';
import type { SliceLayers } from './pixels.ts';
import { slicesFigure } from './slices.ts';
import { magnified, mosaic, type SliceLayout, threePlanes } from './tiles.ts';

export interface MapView {
  model: Pick<FmriResult, 'backdrop' | 'brain'>;
  map: ReadMap;
  /** Where the planes cross. */
  atMm: Point;
  isMosaic?: boolean;
  isRadiological?: boolean;
  /** Shows the surroundings of this point at twice the size. */
  closeToMm?: Point;
}

export function layoutOf({ model, map, atMm, isMosaic, isRadiological, closeToMm }: MapView): SliceLayout {
  const frame = closeToMm ? magnified(model.backdrop.grid, closeToMm) : model.backdrop.grid;
  return isMosaic ? mosaic(frame, map.fit, atMm, isRadiological) : threePlanes(frame, atMm, isRadiological);
}

export function layersOf({ backdrop, brain }: MapView['model'], map: ReadMap): SliceLayers {
  return { backdrop, overlay: overlayOf(map), outline: zoneImage(zoneAreas(map.zone), brain) };
}

export function mapFigure(view: MapView, width?: number): Figure {
  const crosshairMm = view.isMosaic ? undefined : view.atMm;
  return slicesFigure(layersOf(view.model, view.map), layoutOf(view), { crosshairMm, width });
}

/** In standard space: off the midline, where a sagittal cut shows cortex, and through the thalami and insulae. */
const CHECKING_MM: Point = [-26, -18, 4];

function checkingPlanes({ backdrop, brain }: FmriResult, isRadiological?: boolean): SliceLayout {
  const { low, high } = brainBox(brain);
  const mm = transform(invert(brain.toStandard), CHECKING_MM);
  const inSlab = point((axis) =>
    mm[axis] > low[axis] && mm[axis] < high[axis] ? mm[axis] : (low[axis] + high[axis]) / 2,
  );
  return threePlanes(backdrop.grid, inSlab, isRadiological);
}

/** The edge of the analysed brain over the anatomy, which shows both the coregistration and the coverage. */
export function coverageFigure(result: FmriResult, isRadiological?: boolean): Figure {
  const { grid, voxels, inBrain } = result.fit;
  const outline = {
    grid,
    values: maskOf(
      grid,
      voxels.filter((_, place) => inBrain?.[place] !== 0),
    ),
  };
  return slicesFigure({ backdrop: result.backdrop, outline }, checkingPlanes(result, isRadiological));
}

/** The lobes that name the clusters, over the anatomy. */
export function namingFigure(result: FmriResult, isRadiological?: boolean): Figure {
  return slicesFigure(
    { backdrop: result.backdrop, lobes: lobeImage(result.brain) },
    checkingPlanes(result, isRadiological),
  );
}
