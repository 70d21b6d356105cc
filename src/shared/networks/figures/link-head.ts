import { electrodePosition, STANDARD_19 } from '../../../core/eeg/electrodes.ts';
import { type Connectivity, type Link, strongestLinks } from '../../../core/networks/links.ts';
import { formatPercent } from '../../format.ts';
import { type Figure, svgFigure } from '../../figures/figure.ts';
import { drawHead, electrodePoint, type Head, HEAD_EXTENT, headFor } from '../../figures/head.ts';
import { cssColourAt, type Palette } from '../../figures/palette.ts';
import { SvgPen } from '../../figures/pen.ts';

type Point = readonly [x: number, y: number];
type Range = readonly [low: number, high: number];

const TITLE_ROOM = 20;
const BAR_ROOM = 44;
const BAR_WIDTH = 150;
const BAR_STEPS = 30;
const LARGEST_RADIUS = 140;
/** A link bows by this share of its length, so that it does not run through the electrodes in between. */
const BOW = 0.16;
const CURVE_STEPS = 12;
/** More names than this, or a smaller head, would hide the links. */
const MOST_NAMED = 32;
const SMALLEST_NAMED_RADIUS = 75;

export function fitsOnHead({ electrodes }: Connectivity): boolean {
  return electrodes.filter((name) => electrodePosition(name)).length > electrodes.length / 2;
}

/** The strongest 10% of links on a head. */
export function linkHead(network: Connectivity, palette: Palette, width = 320): Figure {
  return linkHeads([network], palette, width);
}

/** Several networks side by side, on one scale. */
export function linkHeads(
  networks: readonly (Connectivity & { title?: string })[],
  palette: Palette,
  width = 680,
): Figure {
  const pen = new SvgPen();
  const cell = width / networks.length;
  const radius = Math.min(LARGEST_RADIUS, (cell - 8) / 2 / HEAD_EXTENT);
  const top = networks.some(({ title }) => title) ? TITLE_ROOM : 2;
  const shown = networks.map(({ matrix }) => strongestLinks(matrix).filter(({ weight }) => weight > 0));
  const range = rangeOf(shown.flat());
  networks.forEach(({ electrodes, title }, index) => {
    const head = headFor(electrodes, (index + 0.5) * cell, top + HEAD_EXTENT * radius, radius);
    if (title) pen.text(title, head.x, 13, { colour: palette.text, size: 12, anchor: 'middle' });
    drawHead(pen, head, palette);
    drawLinks(pen, head, electrodes, shown[index], range, palette);
    drawElectrodes(pen, head, electrodes, palette);
  });
  const foot = top + (HEAD_EXTENT + 1) * radius;
  drawScale(pen, width / 2, foot + 12, range, palette);
  return svgFigure(width, Math.ceil(foot + BAR_ROOM), pen.elements);
}

/** Whole per cents around the weights. */
function rangeOf(links: readonly Link[]): Range {
  const weights = links.length > 0 ? links.map(({ weight }) => 100 * weight) : [0];
  const low = Math.min(99, Math.floor(Math.min(...weights)));
  return [low / 100, Math.max(low + 1, Math.ceil(Math.max(...weights))) / 100];
}

function colourOf(share: number, palette: Palette): string {
  return cssColourAt([palette.borderStrong, palette.accent, palette.text], 0.15 + 0.75 * share);
}

function drawLinks(
  pen: SvgPen,
  head: Head,
  electrodes: readonly string[],
  links: readonly Link[],
  [low, high]: Range,
  palette: Palette,
): void {
  const thickest = Math.max(1.6, (1.1 * Math.sqrt(head.radius * 2)) / Math.sqrt(links.length));
  for (const { from, to, weight } of links.toReversed()) {
    const [start, end] = [from, to].map((node) => electrodePoint(head, electrodes[node]));
    const share = (weight - low) / (high - low);
    const stroke = { colour: colourOf(share, palette), width: Math.min(5, thickest) * (0.35 + 0.65 * share) };
    if (start && end) pen.line(bowed(start, end, head), stroke);
  }
}

/** A parabola from one point to the other that bows towards the middle of the head. */
function bowed([x0, y0]: Point, [x1, y1]: Point, head: Head): number[] {
  const [acrossX, acrossY] = [y0 - y1, x1 - x0];
  const side = acrossX * (head.x - x0) + acrossY * (head.y - y0) < 0 ? -1 : 1;
  return Array.from({ length: CURVE_STEPS + 1 }, (_, step) => {
    const along = step / CURVE_STEPS;
    const bow = side * 4 * BOW * along * (1 - along);
    return [x0 + along * (x1 - x0) + bow * acrossX, y0 + along * (y1 - y0) + bow * acrossY];
  }).flat();
}

function drawElectrodes(pen: SvgPen, head: Head, electrodes: readonly string[], palette: Palette): void {
  const isNamed = head.radius >= SMALLEST_NAMED_RADIUS && electrodes.length <= MOST_NAMED;
  const size = head.radius > 110 && electrodes.length <= STANDARD_19.length ? 10 : 8;
  for (const name of electrodes) {
    const point = electrodePoint(head, name);
    if (!point) continue;
    const [x, y] = point;
    pen.circle(x, y, isNamed ? size + 1.5 : 2.2, palette.surface, { colour: palette.textMuted, width: 0.8 });
    if (isNamed) pen.text(name, x, y + 0.36 * size, { colour: palette.text, size, anchor: 'middle' });
  }
}

function drawScale(pen: SvgPen, centre: number, top: number, [low, high]: Range, palette: Palette): void {
  const left = centre - BAR_WIDTH / 2;
  for (let step = 0; step < BAR_STEPS; step++) {
    const offset = (step * BAR_WIDTH) / BAR_STEPS;
    const box = { left: left + offset, top, width: BAR_WIDTH - offset, height: 8 };
    pen.box(box, colourOf(step / (BAR_STEPS - 1), palette));
  }
  const colour = palette.textMuted;
  pen.text(formatPercent(low), left - 6, top + 8, { colour, anchor: 'end' });
  pen.text(formatPercent(high), left + BAR_WIDTH + 6, top + 8, { colour });
  pen.text('Significant epochs', centre, top + 24, { colour, anchor: 'middle' });
}
