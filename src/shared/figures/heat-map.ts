import { clamp, type Numbers } from '../../core/stats/descriptive.ts';
import { escapeXml, type Figure, svgFigure } from './figure.ts';
import { cssColourAt, type Palette } from './palette.ts';
import { type Box, shortened, TEXT_SIZE, textWidth } from './pen.ts';

/** Either a name for each cell, or the values at the outer edges of the first and the last cell. */
type HeatMapAxis = { title?: string } & ({ labels: readonly string[] } | { from: number; to: number });

export interface HeatMap {
  /** Named rows run from the top down, numeric ones from the bottom up. A NaN cell is left blank. */
  rows: readonly Numbers[];
  x: HeatMapAxis;
  y: HeatMapAxis;
  /** Values past `low` and `high` take the end colours. */
  scale: { title: string; low: number; high: number; kind?: 'sequential' | 'diverging' };
  /** Dashed boxes in axis units (cell indices on a named axis); an omitted side spans the whole axis. */
  boxes?: readonly { x?: readonly [number, number]; y?: readonly [number, number] }[];
  /** Draws a white line round the cells above this value. */
  outlineAbove?: number;
  width?: number;
  height?: number;
}

/** Cells of one shade share a path, which keeps a spectrogram's SVG to tens of kilobytes. */
const SHADES = 48;
const LONGEST_LABEL_PX = 120;
const BAR_MARGIN_PX = 80;

/** A matrix or a time-frequency image, as vectors, with its axes and a colour bar. */
export function heatMap(map: HeatMap, palette: Palette): Figure {
  const { width = 520, height = 300, rows, x, y } = map;
  const columnCount = rows[0]?.length ?? 0;
  const left = (y.title ? 26 : 10) + ('labels' in y ? labelWidth(y.labels) : 26);
  const plotWidth = width - left - BAR_MARGIN_PX;
  const upright = 'labels' in x && labelWidth(x.labels) > plotWidth / columnCount - 2;
  const bottom = (x.title ? 28 : 10) + (upright ? labelWidth(x.labels) : 12);
  const area = { left, top: 10, width: plotWidth, height: height - 10 - bottom };
  const xAt = (value: number): number => area.left + shareAlong(x, value) * area.width;
  const yAt = (value: number): number =>
    area.top + ('labels' in y ? shareAlong(y, value) : 1 - shareAlong(y, value)) * area.height;
  const foot = area.top + area.height;
  const write = (text: string, px: number, py: number, anchor: string, turned = false): string =>
    label(text, px, py, anchor, turned, palette);

  const parts = [
    cells(map, area, palette),
    ...ticks(x, area.width, upright ? TEXT_SIZE : 'labels' in x ? 0 : 56).map(([value, text]) =>
      upright
        ? write(text, xAt(value) + 4, foot + 5, 'end', true)
        : write(text, xAt(value), foot + 15, 'middle'),
    ),
    ...ticks(y, area.height, 'labels' in y ? TEXT_SIZE : 32).map(([value, text]) =>
      write(text, left - 5, yAt(value) + 4, 'end'),
    ),
    write(x.title ?? '', left + area.width / 2, height - 6, 'middle'),
    write(y.title ?? '', 13, area.top + area.height / 2, 'middle', true),
    ...(map.boxes ?? []).map((box) =>
      dashedBox(box.x?.map(xAt) ?? [left, left + area.width], box.y?.map(yAt) ?? [area.top, foot]),
    ),
    colourBar(map.scale, { ...area, left: left + area.width + 10, width: 12 }, palette),
  ];
  return svgFigure(width, height, parts.join(''));
}

/** The cells alone, for a gallery whose caption gives the axes. */
export function heatMapThumbnail(map: HeatMap & { width: number; height: number }, palette: Palette): Figure {
  const { width, height } = map;
  return svgFigure(width, height, cells(map, { left: 0, top: 0, width, height }, palette));
}

/** The colour bar alone, for a gallery of thumbnails. */
export function colourBarFigure(scale: HeatMap['scale'], height: number, palette: Palette): Figure {
  const area = { left: 1, top: 8, width: 12, height: height - 16 };
  return svgFigure(BAR_MARGIN_PX - 10, height, colourBar(scale, area, palette));
}

function labelWidth(labels: readonly string[]): number {
  return Math.max(0, ...labels.map((text) => textWidth(shortened(text, LONGEST_LABEL_PX))));
}

function shareAlong(axis: HeatMapAxis, value: number): number {
  const share = 'labels' in axis ? value / axis.labels.length : (value - axis.from) / (axis.to - axis.from);
  return clamp(share || 0, 0, 1);
}

/** Values to label along an axis, at least `spacingPx` apart: every nth name, or round numbers. */
function ticks(axis: HeatMapAxis, lengthPx: number, spacingPx: number): [value: number, text: string][] {
  if ('labels' in axis) {
    const every = Math.max(1, Math.ceil((axis.labels.length * spacingPx) / lengthPx));
    return axis.labels.flatMap((text, index) =>
      index % every === 0 ? [[index + 0.5, shortened(text, LONGEST_LABEL_PX)]] : [],
    );
  }
  const least = ((axis.to - axis.from) * spacingPx) / lengthPx;
  if (!(least > 0 && least < Infinity)) return [];
  const decade = 10 ** Math.floor(Math.log10(least));
  const step = decade * ([1, 2, 5].find((multiple) => multiple * decade >= least) ?? 10);
  const first = Math.ceil(axis.from / step - 1e-9);
  return Array.from({ length: Math.floor(axis.to / step + 1e-9) - first + 1 }, (_, index) => {
    const value = Number(((first + index) * step).toPrecision(10));
    return [value, String(value).replace('-', '−')];
  });
}

function label(
  text: string,
  x: number,
  y: number,
  anchor: string,
  turned: boolean,
  palette: Palette,
): string {
  const place = `translate(${x.toFixed(1)} ${y.toFixed(1)})${turned ? ' rotate(-90)' : ''}`;
  const style = `font-size="${TEXT_SIZE}" text-anchor="${anchor}" fill="${palette.textMuted}"`;
  return text ? `<text transform="${place}" ${style}>${escapeXml(text)}</text>` : '';
}

/** One outline for each key, made of the runs of cells that have it. Negative keys are left out. */
function outlines(
  rows: readonly Numbers[],
  area: Box,
  keyOf: (value: number) => number,
): Map<number, string> {
  const paths = new Map<number, string>();
  const round = (px: number): number => Math.round(px * 10) / 10;
  rows.forEach((row, index) => {
    const [top, bottom] = [index, index + 1].map((edge) =>
      round(area.top + (edge * area.height) / rows.length),
    );
    const edgeAt = (column: number): number => round(area.left + (column * area.width) / row.length);
    for (let start = 0, end = 1; start < row.length; start = end++) {
      const key = keyOf(row[start]);
      while (end < row.length && keyOf(row[end]) === key) end++;
      const run = `M${edgeAt(start)} ${top}H${edgeAt(end)}V${bottom}H${edgeAt(start)}Z`;
      if (key >= 0) paths.set(key, (paths.get(key) ?? '') + run);
    }
  });
  return paths;
}

function shaded(rows: readonly Numbers[], scale: HeatMap['scale'], area: Box, palette: Palette): string {
  const shadeOf = (value: number): number =>
    Number.isNaN(value) ? -1 : Math.round(shareAlong({ from: scale.low, to: scale.high }, value) * SHADES);
  const paths = [...outlines(rows, area, shadeOf)].map(([shade, path]) => {
    const colour = cssColourAt(palette[scale.kind ?? 'sequential'], shade / SHADES);
    // The thin stroke closes the hairlines that PDF viewers leave between neighbouring cells.
    return `<path d="${path}" fill="${colour}" stroke="${colour}" stroke-width="0.6"/>`;
  });
  return paths.join('');
}

function cells({ rows, outlineAbove, scale, y }: HeatMap, area: Box, palette: Palette): string {
  const topDown = 'labels' in y ? rows : rows.toReversed();
  return (
    shaded(topDown, scale, area, palette) +
    (outlineAbove === undefined ? '' : border(topDown, outlineAbove, area))
  );
}

/** Every edge between a cell above the level and one that is not. */
function border(rows: readonly Numbers[], level: number, area: Box): string {
  const [width, height] = [area.width / rows[0].length, area.height / rows.length];
  let path = '';
  rows.forEach((row, index) => {
    for (let column = 0; column < row.length; column++) {
      const differs = (other?: number): boolean =>
        other !== undefined && other > level !== row[column] > level;
      const corner = `M${(area.left + column * width).toFixed(1)} ${(area.top + index * height).toFixed(1)}`;
      if (differs(row[column - 1])) path += `${corner}v${height.toFixed(1)}`;
      if (differs(rows[index - 1]?.[column])) path += `${corner}h${width.toFixed(1)}`;
    }
  });
  return path && `<path d="${path}" fill="none" stroke="#fff" stroke-width="0.8"/>`;
}

/** White dashes on black, which show on any colour of either scale. */
function dashedBox([left, right]: readonly number[], [top, bottom]: readonly number[]): string {
  const path = `d="M${left} ${top}H${right}V${bottom}H${left}Z" fill="none" stroke-width="1.2"`;
  return `<path ${path} stroke="#000"/><path ${path} stroke="#fff" stroke-dasharray="4 3"/>`;
}

function colourBar(scale: HeatMap['scale'], area: Box, palette: Palette): string {
  const axis = { from: scale.low, to: scale.high };
  const ramp = Array.from({ length: SHADES + 1 }, (_, step) => [1 - step / SHADES]);
  const right = area.left + area.width;
  const marks = ticks(axis, area.height, 28).map(([value, text]) =>
    label(
      text,
      right + 4,
      area.top + (1 - shareAlong(axis, value)) * area.height + 4,
      'start',
      false,
      palette,
    ),
  );
  const title = label(scale.title, right + 52, area.top + area.height / 2, 'middle', true, palette);
  return shaded(ramp, { ...scale, low: 0, high: 1 }, area, palette) + marks.join('') + title;
}
