/** A source in three views of the average head, and its measured and modelled fields. */
import { contours } from 'd3-contour';
import { lobeAt } from '../../../core/anatomy/lobes.ts';
import { averageBrainAt } from '../../../core/anatomy/proportions.ts';
import { ELECTRODE_NAMES, electrodePosition } from '../../../core/eeg/electrodes.ts';
import { standardPlace, stepFrom } from '../../../core/source/head-frame.ts';
import type { ClassSource, FittedMoment } from '../../../core/source/locate.ts';
import { AVERAGE_TO_STANDARD } from '../../../core/source/patient-head.ts';
import type { SourceResult } from '../../../core/source/source.analysis.ts';
import { compose, distance, point, type Point, transform } from '../../../core/space/affine.ts';
import { argMax } from '../../../core/stats/descriptive.ts';
import { type Figure, svgFigure } from '../../figures/figure.ts';
import { headSeriesFigure } from '../../figures/head-plot.ts';
import { cssColourAt, type Palette } from '../../figures/palette.ts';
import { SvgPen } from '../../figures/pen.ts';
import { shownFit } from '../wording.ts';

/** Which axes of standard space run to the right and up, and along the line of sight. */
interface HeadView {
  across: number;
  up: number;
  depth: number;
  /** The mm that lie in the middle of its square. */
  middle: [number, number];
  /** One half of a symmetric outline, or the whole profile, as mm across and up in turn. */
  outline: number[];
}

const FROM_ABOVE: HeadView = {
  across: 0,
  up: 1,
  depth: 2,
  middle: [0, -8],
  outline: [
    0, 104, 7, 99, 13, 87, 40, 78, 64, 54, 79, 20, 85, -12, 92, -12, 95, -26, 91, -42, 84, -42, 74, -76, 54,
    -103, 28, -116, 0, -120,
  ],
};
const FROM_BEHIND: HeadView = {
  across: 0,
  up: 2,
  depth: 1,
  middle: [0, 4],
  outline: [
    0, 100, 30, 94, 58, 75, 77, 44, 85, 8, 85, -18, 92, -14, 95, -32, 88, -60, 79, -58, 70, -72, 58, -84, 56,
    -98,
  ],
};
const FROM_THE_SIDE: HeadView = {
  across: 1,
  up: 2,
  depth: 0,
  middle: [-8, 4],
  outline: [
    -84, -98, -88, -70, -108, -42, -120, -4, -114, 36, -92, 74, -54, 96, -10, 100, 34, 84, 68, 52, 85, 14, 89,
    -18, 84, -36, 95, -58, 104, -76, 88, -84, 88, -98,
  ],
};

const SQUARE_MM = 236;
const CELL_MM = 4;
const CELLS = SQUARE_MM / CELL_MM;
const DEPTHS_MM = Array.from({ length: 31 }, (_, step) => 6 * step - 100);
const TITLE_HEIGHT = 18;
const POINTER_MM = 26;

/** Cuts each corner twice, which rounds an outline drawn with few points (Chaikin 1974). */
function rounded(points: number[], rounds = 2): number[] {
  if (rounds === 0) return points;
  const cut = Array.from({ length: points.length / 2 - 1 }, (_, at) =>
    [0.25, 0.75].flatMap((share) =>
      [0, 1].map((axis) => (1 - share) * points[2 * at + axis] + share * points[2 * at + 2 + axis]),
    ),
  );
  return rounded([...points.slice(0, 2), ...cut.flat(), ...points.slice(-2)], rounds - 1);
}

const shadows = new Map<string, number[][]>();

/** The rings, in mm across and up, around the part of the average brain that `holds`, as a view shows it. */
function shadowOf(view: HeadView, name: string, holds: (mm: Point) => boolean): number[][] {
  const key = `${view.depth} ${name}`;
  if (!shadows.has(key)) {
    const mmAt = (cell: number, axis: number): number => view.middle[axis] + cell * CELL_MM - SQUARE_MM / 2;
    const cover = Array.from({ length: CELLS * CELLS }, (_, cell) => {
      const [across, up] = [mmAt((cell % CELLS) + 0.5, 0), mmAt(Math.floor(cell / CELLS) + 0.5, 1)];
      const line = DEPTHS_MM.map((depth) =>
        point((axis) => (axis === view.across ? across : axis === view.up ? up : depth)),
      );
      return Math.max(0, ...line.filter(holds).map(averageBrainAt));
    });
    const rings = contours().size([CELLS, CELLS]).contour(cover, 0.5).coordinates.flat();
    shadows.set(
      key,
      rings.map((ring) => rounded(ring.flatMap((corner) => corner.map(mmAt)))),
    );
  }
  return shadows.get(key)!;
}

function lobeTest({ side, lobe }: FittedMoment): (mm: Point) => boolean {
  return (mm) => side !== (mm[0] > 0 ? 'left' : 'right') && lobeAt(mm) === lobe;
}

export function schematicFigure(
  source: ClassSource,
  result: SourceResult,
  palette: Palette,
  width = 680,
): Figure {
  const fit = shownFit(source);
  const size = Math.min(260, Math.floor(width / 3));
  const zoom = size / SQUARE_MM;
  const toStandard = compose(AVERAGE_TO_STANDARD, result.toAverage);
  const isFromLeft = fit.side === 'left';
  const ink = palette.series[1];
  const pen = new SvgPen();
  const views = [
    { view: FROM_ABOVE, title: 'From above', sides: 'LR' },
    { view: FROM_BEHIND, title: 'From behind', sides: 'LR' },
    { view: FROM_THE_SIDE, title: `From the ${isFromLeft ? 'left' : 'right'}`, sides: '' },
  ];
  views.forEach(({ view, title, sides }, column) => {
    const facing = view === FROM_THE_SIDE && isFromLeft ? -1 : 1;
    const placed = (mm: number[], mirror = 1): number[] =>
      mm.map((value, at) =>
        at % 2 === 0
          ? (column + 0.5) * size + facing * zoom * (mirror * value - view.middle[0])
          : TITLE_HEIGHT + size / 2 - zoom * (value - view.middle[1]),
      );
    const at = (headMm: Point): [number, number] => {
      const mm = transform(toStandard, headMm);
      return placed([mm[view.across], mm[view.up]]) as [number, number];
    };
    const fill = (rings: number[][], colour: string): void =>
      pen.rings(
        rings.map((ring) => placed(ring)),
        colour,
      );
    const muted = { colour: palette.textMuted, anchor: 'middle' } as const;
    pen.text(title, (column + 0.5) * size, 12, { ...muted, colour: palette.text });
    [...sides].forEach((side, place) =>
      pen.text(side, (column + 0.12 + 0.76 * place) * size, TITLE_HEIGHT + 0.14 * size, muted),
    );
    for (const mirror of sides ? [1, -1] : [1])
      pen.line(placed(rounded(view.outline), mirror), { colour: palette.textMuted, width: 1.5 });
    fill(
      shadowOf(view, 'brain', () => true),
      palette.border,
    );
    if (source.claim === 'lobe')
      fill(
        shadowOf(view, `${fit.side} ${fit.lobe}`, lobeTest(fit)),
        cssColourAt([palette.border, ink], 0.35),
      );
    for (const mm of fit.resampledMm) pen.circle(...at(mm), 1.1, ink);
    pen.circle(...at(fit.positionMm), zoom * fit.uncertaintyMm, 'none', { colour: ink, width: 1.5 });
    pen.line([...at(fit.positionMm), ...at(stepFrom(fit.positionMm, fit.orientation, -POINTER_MM))], {
      colour: palette.text,
      width: 1.5,
    });
    if (source.claim === 'point') pen.circle(...at(fit.positionMm), 4, ink, { colour: palette.text });
  });
  return svgFigure(3 * size, TITLE_HEIGHT + size, pen.elements);
}

/** An electrode that has only a number is drawn at the nearest place of the 10-5 system. */
function mappedNames({ names, placesMm, toAverage }: SourceResult): string[] {
  const places = ELECTRODE_NAMES.map((name) => standardPlace(electrodePosition(name)!));
  return names.map((name, slot) => {
    const mm = transform(toAverage, placesMm[slot]);
    return electrodePosition(name)
      ? name
      : ELECTRODE_NAMES[argMax(places.map((place) => -distance(place, mm)))];
  });
}

export function fieldsFigure(
  source: ClassSource,
  result: SourceResult,
  palette: Palette,
  width = 380,
): Figure {
  const { measuredUv, modelledUv } = shownFit(source);
  const electrodes = mappedNames(result);
  const plots = Object.entries({ Measured: measuredUv, Modelled: modelledUv }).map(
    ([title, values]) => ({ title, values, electrodes, scale: 'voltage', unit: 'µV' }) as const,
  );
  return headSeriesFigure(plots, palette, { width });
}
