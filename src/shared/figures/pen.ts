import { escapeXml } from './figure.ts';

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

export interface Stroke {
  colour: string;
  width?: number;
  dash?: readonly number[];
  opacity?: number;
}

export interface TextStyle {
  colour: string;
  size?: number;
  anchor?: 'start' | 'middle' | 'end';
  bold?: boolean;
}

/** The little that an EEG page is drawn with, so that the screen and the report share one drawing. */
export interface Pen {
  /** `points` is x, y, x, y…; a y of NaN lifts the pen. */
  line(points: ArrayLike<number>, stroke: Stroke): void;
  polygon(points: readonly number[], colour: string): void;
  box(box: Box, colour: string, opacity?: number): void;
  /** Many boxes of one colour. */
  boxes(boxes: readonly Box[], colour: string): void;
  /** `y` is the baseline. */
  text(text: string, x: number, y: number, style: TextStyle): void;
}

export const TEXT_SIZE = 11;

/** Chinese, Japanese and Korean characters are square. */
const FULL_WIDTH = /[\u2E80-\uD7AF\uFF01-\uFF60]/g;

/** A generous guess, since a figure cannot measure the font it will be shown in. */
export function textWidth(text: string, size = TEXT_SIZE): number {
  return size * (0.6 * text.length + 0.4 * (text.match(FULL_WIDTH)?.length ?? 0));
}

export function shortened(text: string, width: number, size = TEXT_SIZE): string {
  const fits = Math.max(1, Math.floor((width * text.length) / textWidth(text, size) + 1e-9));
  return text.length > fits ? `${text.slice(0, fits - 1)}…` : text;
}

const tenths = (value: number): number => Math.round(value * 10) / 10;

/** Writes plain SVG elements, without the styles, clips and ids that a PDF writer may not know. */
export class SvgPen implements Pen {
  elements = '';

  line(points: ArrayLike<number>, { colour, width = 1, dash, opacity = 1 }: Stroke): void {
    const dashes = dash ? ` stroke-dasharray="${dash.join(' ')}"` : '';
    this.path(
      pathData(points),
      `fill="none" stroke="${escapeXml(colour)}" stroke-width="${width}" stroke-opacity="${opacity}" stroke-linejoin="round"${dashes}`,
    );
  }

  polygon(points: readonly number[], colour: string): void {
    this.rings([points], colour);
  }

  /** One shape from several closed outlines; one inside another is a hole. */
  rings(rings: readonly (readonly number[])[], colour: string): void {
    this.path(
      rings.map((ring) => `${pathData(ring)}Z`).join(''),
      `fill="${escapeXml(colour)}" fill-rule="evenodd"`,
    );
  }

  box({ left, top, width, height }: Box, colour: string, opacity = 1): void {
    const place = `x="${tenths(left)}" y="${tenths(top)}" width="${tenths(width)}" height="${tenths(height)}"`;
    this.elements += `<rect ${place} fill="${escapeXml(colour)}" fill-opacity="${opacity}"/>`;
  }

  boxes(boxes: readonly Box[], colour: string): void {
    const outlines = boxes.map(
      ({ left, top, width, height }) =>
        `M${tenths(left)} ${tenths(top)}h${tenths(width)}v${tenths(height)}h${-tenths(width)}Z`,
    );
    // The stroke closes the hairlines that PDF viewers leave between neighbours.
    this.path(
      outlines.join(''),
      `fill="${escapeXml(colour)}" stroke="${escapeXml(colour)}" stroke-width="0.4"`,
    );
  }

  circle(x: number, y: number, radius: number, fill: string, stroke?: Stroke): void {
    const outline = stroke ? ` stroke="${stroke.colour}" stroke-width="${stroke.width ?? 1}"` : '';
    this.elements += `<circle cx="${tenths(x)}" cy="${tenths(y)}" r="${tenths(radius)}" fill="${fill}"${outline}/>`;
  }

  text(
    text: string,
    x: number,
    y: number,
    { colour, size = TEXT_SIZE, anchor = 'start', bold }: TextStyle,
  ): void {
    const style = `fill="${escapeXml(colour)}" font-size="${size}" text-anchor="${anchor}"${bold ? ' font-weight="bold"' : ''}`;
    this.elements += `<text x="${tenths(x)}" y="${tenths(y)}" ${style}>${escapeXml(text)}</text>`;
  }

  private path(data: string, attributes: string): void {
    if (data) this.elements += `<path d="${data}" ${attributes}/>`;
  }
}

function pathData(points: ArrayLike<number>): string {
  let data = '';
  let isDown = false;
  for (let i = 0; i < points.length; i += 2) {
    const isDrawn = Number.isFinite(points[i + 1]);
    if (isDrawn) data += `${isDown ? 'L' : 'M'}${tenths(points[i])} ${tenths(points[i + 1])}`;
    isDown = isDrawn;
  }
  return data;
}
