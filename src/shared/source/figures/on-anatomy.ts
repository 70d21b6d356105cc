/** A source, the landmarks and the electrodes over slices of the T1. All positions are the T1's. */
import type { Sphere } from '../../../core/fmri/maps/concordance.ts';
import type { Point } from '../../../core/space/affine.ts';
import type { Figure } from '../../figures/figure.ts';
import type { SvgPen } from '../../figures/pen.ts';
import { MRI_COLOURS } from '../../fmri/figures/layers.ts';
import type { SliceLayers } from '../../fmri/figures/pixels.ts';
import { slicesFigure } from '../../fmri/figures/slices.ts';
import { placeIn, type SliceLayout, type Tile } from '../../fmri/figures/tiles.ts';

export interface AnatomyMarks {
  /** Ringed: a source's region of uncertainty, or a landmark. */
  region?: Sphere;
  crosshairMm?: Point;
  electrodesMm: Point[];
}

/** An electrode shows on the slices that pass this near to it. */
const NEAR_MM = 14;
const ELECTRODE_COLOUR = '#e08fc0';

export function anatomyFigure(
  layers: SliceLayers,
  layout: SliceLayout,
  marks: AnatomyMarks,
  width = 680,
): Figure {
  const { region, crosshairMm, electrodesMm } = marks;
  const annotate = (pen: SvgPen, tile: Tile, zoom: number): void => {
    for (const mm of electrodesMm.filter((each) => Math.abs(each[tile.axis] - tile.mm) < NEAR_MM))
      pen.circle(...placeIn(layout, tile, mm, zoom), 2.5, ELECTRODE_COLOUR);
    if (!region) return;
    const radius = (zoom * region.radiusMm) / layout.frame.affine[0];
    pen.circle(...placeIn(layout, tile, region.centreMm, zoom), radius, 'none', {
      colour: MRI_COLOURS.outline,
      width: 1.5,
    });
  };
  return slicesFigure(layers, layout, { crosshairMm, width, annotate });
}
