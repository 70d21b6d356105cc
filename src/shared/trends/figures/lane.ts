/** One row of the trends, and the ways of drawing that several share. */
import { MOST_STEPS, type TimeSteps } from '../../../core/trends/pooling.ts';
import { BINS, STEP_HZ } from '../../../core/trends/trends.ts';
import type { Frame } from '../../figures/page/geometry.ts';
import type { Palette } from '../../figures/palette.ts';
import type { Box, Pen } from '../../figures/pen.ts';
import type { TrendKind } from '../wording.ts';

export interface TrendPen extends Pen {
  /** Stretches rows of red, green, blue and opacity, from the top left, over a box. */
  pixels(box: Box, columns: number, rgba: Uint8ClampedArray<ArrayBuffer>): void;
}

export interface Lane {
  kind: TrendKind;
  name: string;
  /** For a screen reader; unique among the lanes. */
  label: string;
  colourIn?(palette: Palette): string;
  /** Its height against the others'. */
  weight: number;
  /** Draws the frame's span inside the frame. */
  draw(pen: TrendPen, frame: Frame, palette: Palette): void;
  /** Draws its scales, beside the frame. */
  legend?(pen: Pen, frame: Frame, palette: Palette): void;
  /** Its value over one step, in words. */
  textAt?(step: TimeSteps): string | undefined;
}

export const NOTE_SIZE = 9;

/** A step for each pixel, or for a little more than one on a wide screen. */
export function pixelSteps({ onset, duration, width }: Frame): TimeSteps {
  return { onset, duration, count: Math.min(MOST_STEPS, Math.ceil(width)) };
}

/** Text right of a lane, a share of the way up it, and never past its edges. */
export function note(pen: Pen, lane: Box, share: number, text: string, colour: string, indent = 0): void {
  const y = lane.top + lane.height - 1 - share * (lane.height - NOTE_SIZE + 1);
  pen.text(text, lane.left + lane.width + 4 + indent, y, { colour, size: NOTE_SIZE });
}

/** Each step's bar, from and to shares of the lane's height. Equal neighbours are one box, which leaves no seam in print. */
export function bars(lane: Box, tops: ArrayLike<number>, bottoms?: ArrayLike<number>): Box[] {
  const width = lane.width / tops.length;
  const boxes: Box[] = [];
  for (let step = 0; step < tops.length; step++) {
    if (!(tops[step] > 0)) continue;
    const top = Math.round(lane.height * Math.min(1, tops[step]));
    const height = Math.max(1, top - Math.round(lane.height * Math.min(1, bottoms?.[step] ?? 0)));
    const bar = {
      left: lane.left + step * width,
      top: lane.top + lane.height - Math.max(1, top),
      width,
      height,
    };
    const last = boxes.at(-1);
    if (tops[step - 1] > 0 && last?.top === bar.top && last.height === height) last.width += width;
    else boxes.push(bar);
  }
  return boxes;
}

const SHADES = 64;
export type Rgba = readonly [red: number, green: number, blue: number, opacity: number];

/** Frequency goes with this power of the height, which gives slow waves most room. */
const FREQUENCY_POWER = 1.5;
/** The frequencies that are named, on a lane of at least so many pixels. */
const FREQUENCY_TICKS = [
  { hz: 20, fromHeight: 0 },
  { hz: 10, fromHeight: 34 },
  { hz: 4, fromHeight: 18 },
];

/** Left of a lane. */
export function nameFrequencies(pen: Pen, lane: Box, { textMuted }: Palette): void {
  for (const { hz } of FREQUENCY_TICKS.filter(({ fromHeight }) => lane.height >= fromHeight)) {
    const share = ((hz / STEP_HZ - 0.5) / BINS) ** (1 / FREQUENCY_POWER);
    const y = Math.max(lane.top + 7, lane.top + (1 - share) * lane.height + 3);
    const text = hz === FREQUENCY_TICKS[0].hz ? `${hz} Hz` : String(hz);
    pen.text(text, lane.left - 3, y, { colour: textMuted, size: NOTE_SIZE - 1, anchor: 'end' });
  }
}

interface Cells {
  /** Steps × bins. */
  values: Float32Array;
  /** The values of the first colour and of the last. NaN has no colour. */
  range: readonly [low: number, high: number];
  /** Set when the values are powers, and the range is in decibels. */
  isInDecibels?: boolean;
  colourAt(share: number): Rgba;
  /** Where a row covers several bins it shows their mean, or with this their greatest. */
  keepsPeaks?: boolean;
}

/** Time along, and frequency upward. */
export function drawCells(
  pen: TrendPen,
  lane: Box,
  { values, range, isInDecibels, colourAt, keepsPeaks }: Cells,
): void {
  const [columns, rows] = [values.length / BINS, Math.max(1, Math.min(2 * BINS, Math.round(lane.height)))];
  const shades = Array.from({ length: SHADES }, (_, place) => colourAt(place / (SHADES - 1)));
  const colours = new Uint32Array(Uint8ClampedArray.from(shades.flat()).buffer);
  const pixels = new Uint32Array(columns * rows);
  const pooled = new Float32Array(columns);
  const binAt = (row: number): number => Math.floor(BINS * (row / rows) ** FREQUENCY_POWER);
  for (let row = 0; row < rows; row++) {
    const [first, end] = [binAt(row), Math.max(binAt(row) + 1, binAt(row + 1))];
    const line = (rows - 1 - row) * columns;
    if (row > 0 && end === first + 1 && binAt(row - 1) === first) {
      pixels.copyWithin(line, line + columns, line + 2 * columns);
      continue;
    }
    (keepsPeaks ? greatestOfBins : meanOfBins)(values, first, end, pooled);
    if (isInDecibels) toDecibels(pooled);
    shade(pooled, range[0], range[1], colours, pixels.subarray(line, line + columns));
  }
  pen.pixels(lane, columns, new Uint8ClampedArray(pixels.buffer));
}

function meanOfBins(values: Float32Array, first: number, end: number, into: Float32Array): void {
  for (let column = 0; column < into.length; column++) {
    let total = 0;
    for (let bin = first; bin < end; bin++) total += values[column * BINS + bin];
    into[column] = total / (end - first);
  }
}

function greatestOfBins(values: Float32Array, first: number, end: number, into: Float32Array): void {
  for (let column = 0; column < into.length; column++) {
    let most = 0;
    for (let bin = first; bin < end; bin++) most = Math.max(most, values[column * BINS + bin]);
    into[column] = most;
  }
}

function toDecibels(powers: Float32Array): void {
  for (let at = 0; at < powers.length; at++) powers[at] = (10 / Math.LN10) * Math.log(powers[at]);
}

function shade(
  values: Float32Array,
  low: number,
  high: number,
  colours: Uint32Array,
  into: Uint32Array,
): void {
  const scale = (SHADES - 1) / (high - low);
  for (let at = 0; at < values.length; at++) {
    const place = (values[at] - low) * scale + 0.5;
    // A NaN is neither.
    if (place >= 0) into[at] = colours[place < SHADES ? place | 0 : SHADES - 1];
    else if (place < 0) into[at] = colours[0];
  }
}
