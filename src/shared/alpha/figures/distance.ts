import { ALPHA_BANDS, type Derived, derivationsOf } from '../../../core/alpha/features.ts';
import { type Figure, svgFigure } from '../../figures/figure.ts';
import { drawColourBar } from '../../figures/head-plot.ts';
import { drawHead, electrodePoint, HEAD_EXTENT, headFor } from '../../figures/head.ts';
import { cssColourAt, type Palette } from '../../figures/palette.ts';
import { SvgPen } from '../../figures/pen.ts';

/** The scale always reaches this far, so that small distances look small. */
const LEAST_FULL_SCALE = 1;
const BAR_ROOM = 58;
const TITLE_ROOM = 20;
const LARGEST_HEAD = 220;
/** On the dark and on the light half of the colour scale, in both themes. */
const INKS = ['#ffffff', '#172030'];

/**
 * A disc between the two electrodes of each derivation; `distances` are in the order of `featureNames`. Eight places on
 * a ring are too few for a spline, which would invent a large value at the vertex.
 */
export function distanceFigure(
  distances: readonly number[],
  derived: Derived,
  palette: Palette,
  width = 680,
): Figure {
  const derivations = derivationsOf(derived);
  const pen = new SvgPen();
  const size = Math.min(LARGEST_HEAD, (width - BAR_ROOM) / 2);
  const high = Math.max(LEAST_FULL_SCALE, Math.ceil(2 * Math.max(...distances)) / 2);
  ALPHA_BANDS.forEach(({ name, lowHz, highHz }, band) => {
    const head = headFor([], (band + 0.5) * size, TITLE_ROOM + size / 2, size / 2 / HEAD_EXTENT);
    pen.text(`${lowHz}–${highHz} Hz (${name.split(' ')[0]})`, head.x, 13, {
      colour: palette.text,
      anchor: 'middle',
    });
    drawHead(pen, head, palette);
    derivations.forEach((derivation, index) => {
      const [[x1, y1], [x2, y2]] = derivation.split('-').map((electrode) => electrodePoint(head, electrode)!);
      const [x, y] = [(x1 + x2) / 2, (y1 + y2) / 2];
      const distance = distances[band * derivations.length + index];
      pen.line([x1, y1, x2, y2], { colour: palette.borderStrong });
      pen.circle(x, y, 0.145 * head.radius, cssColourAt(palette.sequential, distance / high), {
        colour: palette.borderStrong,
      });
      const fontSize = Math.round(0.125 * head.radius);
      pen.text(distance.toFixed(1), x, y + 0.35 * fontSize, {
        colour: INKS[Number(distance > 0.55 * high)],
        size: fontSize,
        anchor: 'middle',
      });
    });
  });
  const bar = { left: 2 * size + 6, top: TITLE_ROOM + 0.2 * size, width: 10, height: 0.64 * size };
  drawColourBar(
    pen,
    { electrodes: [], values: [], scale: 'statistic', unit: 'Distance' },
    [0, high],
    bar,
    palette,
  );
  return svgFigure(2 * size + BAR_ROOM, TITLE_ROOM + size, pen.elements);
}
