import type { EChartsOption } from 'echarts';
import type { Palette } from './palette.ts';

/**
 * A picture that the window, a saved file and the report can all show. `width` and `height` are its natural
 * size in CSS pixels, with text of 11 to 13 px; 680 fills the width of a report page.
 */
export type Figure = { width: number; height: number } & (
  | { kind: 'chart'; option: EChartsOption }
  | { kind: 'svg'; svg: string }
  | { kind: 'image'; dataUrl: string }
);

export type StillFigure = Exclude<Figure, { kind: 'chart' }>;

/**
 * Figures are drawn from a palette, so that one function serves both themes and the printed page. On screen,
 * `width` is the room there is; a figure may use it or keep its own size.
 */
export type DrawFigure = (palette: Palette, width?: number) => Figure;

/** Makes any text safe inside SVG content or an attribute. */
export function escapeXml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"' };

/** Undoes `escapeXml`, and the escapes of a chart. */
export function unescapeXml(xml: string): string {
  return xml.replace(/&(?:#(\d+)|(amp|lt|gt|quot));/g, (_, code: string | undefined, name: string) =>
    code ? String.fromCodePoint(Number(code)) : ENTITIES[name],
  );
}

/** Wraps SVG elements, drawn in pixels from the top left, as a figure. */
export function svgFigure(width: number, height: number, elements: string): Figure {
  const size = `width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`;
  return {
    kind: 'svg',
    width,
    height,
    svg: `<svg xmlns="http://www.w3.org/2000/svg" ${size}>${elements}</svg>`,
  };
}
