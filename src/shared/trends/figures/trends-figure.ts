/** The trends as a picture that can be saved or go into the report. */
import type { Span } from '../../../core/eeg/events.ts';
import { type Figure, svgFigure } from '../../figures/figure.ts';
import { colourAt, type Palette } from '../../figures/palette.ts';
import { type Box, SvgPen } from '../../figures/pen.ts';
import { pngDataUrl } from '../../figures/png.ts';
import type { Lane, TrendPen } from './lane.ts';
import { drawGaps, drawSurround, heightFor, layOutTrends, type TrendTimeLine } from './stack.ts';

const WIDTH = 680;
const PIXELS_A_UNIT = 16;

class PaperPen extends SvgPen implements TrendPen {
  private readonly ground: number[];

  constructor(ground: string) {
    super();
    this.ground = colourAt([ground, ground], 0);
  }

  pixels({ left, top, width, height }: Box, columns: number, rgba: Uint8ClampedArray): void {
    const rgb = new Uint8Array((3 * rgba.length) / 4).map((_, at) => {
      const [pixel, hue] = [4 * Math.floor(at / 3), at % 3];
      return this.ground[hue] + ((rgba[pixel + hue] - this.ground[hue]) * rgba[pixel + 3]) / 255;
    });
    const url = pngDataUrl(columns, rgba.length / 4 / columns, rgb);
    this.elements += `<image x="${left}" y="${top}" width="${width}" height="${height}" preserveAspectRatio="none" href="${url}"/>`;
  }
}

export function trendsFigure(
  lanes: readonly Lane[],
  view: Span,
  timeLine: TrendTimeLine,
  palette: Palette,
): Figure & { svg: string } {
  const height = heightFor(lanes, PIXELS_A_UNIT);
  const layout = layOutTrends(lanes, view, WIDTH, height);
  const pen = new PaperPen(palette.surfaceMuted);
  drawSurround(pen, layout, timeLine, palette);
  for (const { lane, frame } of layout.rows) lane.draw(pen, frame, palette);
  drawGaps(pen, layout.frame, timeLine, palette);
  return svgFigure(WIDTH, height, pen.elements) as Figure & { svg: string };
}
