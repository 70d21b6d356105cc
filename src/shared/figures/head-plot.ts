import { contours } from 'd3-contour';
import { electrodePosition } from '../../core/eeg/electrodes.ts';
import { splineWeights } from '../../core/eeg/spline.ts';
import { FEWEST_MAPPED_ELECTRODES, type Field } from '../../core/review/field.ts';
import { dot } from '../../core/stats/descriptive.ts';
import { type Figure, svgFigure } from './figure.ts';
import {
  drawHead,
  electrodePoint,
  type Head,
  HEAD_EXTENT,
  headFor,
  positionUnder,
  unmappedRings,
  withinOutline,
} from './head.ts';
import { cssColourAt, type Palette } from './palette.ts';
import { type Box, shortened, SvgPen } from './pen.ts';

export interface HeadPlot {
  /** Names without a 10-5 position, and values that are not finite, are left out. */
  electrodes: readonly string[];
  values: ArrayLike<number>;
  /** `voltage` is symmetric and diverging; `statistic` is sequential, from zero unless a value is below it. */
  scale: 'voltage' | 'statistic';
  /** Beside the colour bar: µV, F, µV²… */
  unit: string;
  /** The ends of the colour scale, when several plots must share them. */
  range?: readonly [low: number, high: number];
  /** Ringed and named. */
  significant?: readonly string[];
  title?: string;
}

type Range = readonly [low: number, high: number];

/** Odd, so that zero volts lies in the middle of a band. */
const BANDS = 21;
const BANDS_A_CONTOUR = 2;
const GRID = 44;
/** The grid reaches past the outline, in radii, so that contours run right up to it. */
const GRID_REACH = 1.08;
const TITLE_HEIGHT = 20;
const BAR_ROOM = 58;
/** Beyond this many, names would cover the map. */
const MOST_NAMED = 25;
/** On a smaller head the names under Fp1 and over F3 would meet, so all at the front go under their dots. */
const CROWDED_RADIUS = 80;
/** Marks on the map keep one colour in both themes, as the map does. */
const [INK, PAPER] = ['#172030', '#ffffff'];

/** A scalp map. `compact` leaves out the colour bar and the electrodes' names. */
export function headPlotFigure(
  plot: HeadPlot,
  palette: Palette,
  { compact = false, size = compact ? 104 : 220 }: { compact?: boolean; size?: number } = {},
): Figure {
  const pen = new SvgPen();
  const top = plot.title ? TITLE_HEIGHT : 0;
  const width = size + (compact ? 0 : BAR_ROOM);
  const range = plot.range ?? colourRange([plot]);
  if (plot.title) {
    const style = { colour: palette.text, size: compact ? 11 : 12, anchor: 'middle' } as const;
    pen.text(shortened(plot.title, size + 20), size / 2, 13, style);
  }
  const isDrawn = drawMap(pen, plot, range, { left: 0, top, width: size, height: size }, !compact, palette);
  if (isDrawn && !compact) {
    drawColourBar(
      pen,
      plot,
      range,
      { left: size + 4, top: top + 0.2 * size, width: 10, height: 0.64 * size },
      palette,
    );
  }
  return svgFigure(width, top + size, pen.elements);
}

/** Several maps under their titles, in rows, on one colour scale with one bar. */
export function headSeriesFigure(
  plots: readonly HeadPlot[],
  palette: Palette,
  { columns = plots.length, width = 680 }: { columns?: number; width?: number } = {},
): Figure {
  const pen = new SvgPen();
  const size = Math.min(160, Math.floor((width - BAR_ROOM) / columns));
  const range = plots[0]?.range ?? colourRange(plots);
  const height = Math.ceil(plots.length / columns) * (size + TITLE_HEIGHT);
  plots.forEach((plot, index) => {
    const left = (index % columns) * size;
    const top = Math.floor(index / columns) * (size + TITLE_HEIGHT);
    pen.text(shortened(plot.title ?? '', size), left + size / 2, top + 14, {
      colour: palette.text,
      anchor: 'middle',
    });
    drawMap(pen, plot, range, { left, top: top + TITLE_HEIGHT, width: size, height: size }, false, palette);
  });
  const bar = {
    left: columns * size + 6,
    top: TITLE_HEIGHT + 8,
    width: 10,
    height: Math.min(140, height - TITLE_HEIGHT - 16),
  };
  if (plots.length > 0) drawColourBar(pen, plots[0], range, bar, palette);
  return svgFigure(columns * size + BAR_ROOM, height, pen.elements);
}

function placedField({ electrodes, values }: HeadPlot): Field {
  const kept = [...electrodes.keys()].filter(
    (index) =>
      electrodePosition(electrodes[index]) &&
      Number.isFinite(values[index]) &&
      electrodes.indexOf(electrodes[index]) === index,
  );
  return { electrodes: kept.map((index) => electrodes[index]), values: kept.map((index) => values[index]) };
}

function colourRange(plots: readonly HeadPlot[]): Range {
  const values = plots.flatMap((plot) => placedField(plot).values);
  const [low, high] = [-Math.min(0, ...values), Math.max(0, ...values)].map(roundedUp);
  if (plots[0]?.scale === 'statistic') return [-low, high || Number(low === 0)];
  const limit = Math.max(low, high) || 1;
  return [-limit, limit];
}

/** To two significant figures. */
function roundedUp(value: number): number {
  const step = 10 ** (Math.floor(Math.log10(value)) - 1);
  return value > 0 ? Math.ceil(value / step - 1e-9) * step : 0;
}

function bandColour({ scale }: HeadPlot, band: number, palette: Palette): string {
  return cssColourAt(scale === 'voltage' ? palette.diverging : palette.sequential, band / (BANDS - 1));
}

function drawMap(
  pen: SvgPen,
  plot: HeadPlot,
  range: Range,
  box: Box,
  named: boolean,
  palette: Palette,
): boolean {
  const field = placedField(plot);
  const half = box.width / 2;
  const head = headFor(field.electrodes, box.left + half, box.top + half * 1.04, half / HEAD_EXTENT);
  const canMap = field.electrodes.length >= FEWEST_MAPPED_ELECTRODES;
  if (canMap) {
    drawBands(pen, plot, interpolated(field, head), range, head, palette);
    const unmapped = unmappedRings(head, field.electrodes);
    if (unmapped.length > 0) pen.rings(unmapped, palette.border);
    drawElectrodes(pen, plot, field, range, head, named);
  } else {
    const style = { colour: palette.textMuted, anchor: 'middle', size: named ? 11 : 9 } as const;
    pen.text(`Needs ${FEWEST_MAPPED_ELECTRODES} named`, head.x, head.y - 2, style);
    pen.text('electrodes', head.x, head.y + 11, style);
  }
  drawHead(pen, head, palette);
  return canMap;
}

/** A grid coordinate, in which cell i has its centre at i + ½, as radii from the head's centre. */
const gridToRadii = (place: number): number => ((2 * place) / GRID - 1) * GRID_REACH;

/** The weights of the last electrodes mapped: a cursor or a series asks for the same ones again and again. */
let lastGrid: { key: string; weights: Float64Array[] } | undefined;

function interpolated({ electrodes, values }: Field, head: Head): number[] {
  const key = electrodes.join();
  if (lastGrid?.key !== key) {
    const cells = Array.from({ length: GRID * GRID }, (_, cell) =>
      positionUnder(head, gridToRadii((cell % GRID) + 0.5), gridToRadii(Math.floor(cell / GRID) + 0.5)),
    );
    // Next to none for the 10-20 system, and more for dense caps, whose noise would make the surface ring.
    const smoothing = 1e-8 * (electrodes.length / 19) ** 3;
    lastGrid = {
      key,
      weights: splineWeights(
        electrodes.map((name) => electrodePosition(name)!),
        cells,
        smoothing,
      ),
    };
  }
  return lastGrid.weights.map((weights) => dot(weights, values));
}

function drawBands(
  pen: SvgPen,
  plot: HeadPlot,
  grid: number[],
  [low, high]: Range,
  head: Head,
  palette: Palette,
): void {
  const tracer = contours().size([GRID, GRID]);
  const lines: number[] = [];
  pen.circle(head.x, head.y, head.radius, bandColour(plot, 0, palette));
  for (let band = 1; band < BANDS; band++) {
    const rings = tracer.contour(grid, low + ((high - low) * band) / BANDS).coordinates.flat();
    const outlines = rings.map((ring) =>
      ring.map(([x, y]) => withinOutline(head, gridToRadii(x), gridToRadii(y))),
    );
    pen.rings(
      outlines.map((outline) => outline.flat()),
      bandColour(plot, band, palette),
    );
    // Counted from the middle band, so that a field and its negative get the same lines.
    if (Math.floor(Math.abs(band - BANDS / 2)) % BANDS_A_CONTOUR === 1) {
      for (const outline of outlines) lines.push(...outline.flat(), 0, NaN);
    }
  }
  pen.line(lines, { colour: INK, width: 0.3 });
}

function drawElectrodes(
  pen: SvgPen,
  plot: HeadPlot,
  field: Field,
  [low, high]: Range,
  head: Head,
  named: boolean,
): void {
  const isSparse = field.electrodes.length <= MOST_NAMED;
  const dotRadius = named && isSparse ? 1.7 : 1;
  field.electrodes.forEach((name, index) => {
    const [x, y] = electrodePoint(head, name)!;
    const share = (field.values[index] - low) / (high - low);
    const isOnDark = plot.scale === 'voltage' ? Math.abs(share - 0.5) > 0.36 : share < 0.55;
    const colour = isOnDark ? PAPER : INK;
    const isSignificant = plot.significant?.includes(name) ?? false;
    if (isSignificant) pen.circle(x, y, dotRadius + 1.8, PAPER, { colour: INK, width: 1.2 });
    else pen.circle(x, y, dotRadius, colour);
    const isNamed = isSparse || (isSignificant && plot.significant!.length <= MOST_NAMED / 2);
    if (named && isNamed) {
      // Names at the rim move inward, off the outline.
      const inward =
        Math.hypot(x - head.x, y - head.y) > 0.8 * head.radius ? (4 * (head.x - x)) / head.radius : 0;
      const isBelow =
        head.radius < CROWDED_RADIUS
          ? y < head.y - 0.3 * head.radius
          : y < head.y - 0.45 * head.radius && inward !== 0;
      pen.text(name, x + inward, isBelow ? y + 11 : y - 5, {
        colour,
        size: 9,
        anchor: 'middle',
        bold: isSignificant,
      });
    }
  });
}

export function drawColourBar(
  pen: SvgPen,
  plot: HeadPlot,
  [low, high]: Range,
  bar: Box,
  palette: Palette,
): void {
  for (let band = 0; band < BANDS; band++) {
    pen.box({ ...bar, height: bar.height * (1 - band / BANDS) }, bandColour(plot, band, palette));
  }
  const style = { colour: palette.textMuted };
  pen.text(shortened(plot.unit, BAR_ROOM), bar.left - 1, bar.top - 9, style);
  for (const share of [0, 0.5, 1]) {
    const value = Number((low + share * (high - low)).toPrecision(3));
    const sign = plot.scale === 'voltage' && value > 0 ? '+' : '';
    pen.text(
      sign + String(value).replace('-', '−'),
      bar.left + bar.width + 4,
      bar.top + (1 - share) * bar.height + 4,
      style,
    );
  }
}
