import { describeFilters } from '../../core/review/display-filters.ts';
import type { Page } from '../../core/review/page.ts';
import { clockText, elapsedText } from '../time.ts';
import { type Figure, svgFigure } from './figure.ts';
import { drawPage } from './page/draw-page.ts';
import { AXIS_HEIGHT, FLAG_LANE_HEIGHT, layOutPage, rowPlaces, type Scale } from './page/geometry.ts';
import type { Overlay } from './page/overlays.ts';
import type { Palette } from './palette.ts';
import { shortened, SvgPen } from './pen.ts';

export interface TracesOptions extends Scale {
  width?: number;
  /** By default, what the traces need, up to a printed page. */
  height?: number;
  overlays?: readonly Overlay[];
  startTime?: string | null;
  /** Counts time from this moment and states no clock time: for an average, or a blinded clip. */
  zeroSeconds?: number;
  /** False leaves out the line that states montage, filters and time. */
  caption?: boolean;
}

export const ROW_HEIGHT = 19;
const TALLEST = 860;
const CAPTION_HEIGHT = 32;
const CALIBRATION_WIDTH = 120;

/** A page of EEG as a vector picture, with its montage, filters, time and calibration bar. */
export function tracesFigure(page: Page, palette: Palette, options: TracesOptions = {}): Figure {
  const { width = 680, overlays = [], startTime = null, zeroSeconds, caption = true } = options;
  const captionHeight = caption ? CAPTION_HEIGHT : 0;
  const rowsHeight = Math.max(90, rowPlaces(page.traces).total * ROW_HEIGHT);
  const height =
    options.height ??
    Math.round(Math.min(TALLEST, rowsHeight + FLAG_LANE_HEIGHT + AXIS_HEIGHT + captionHeight));
  const layout = layOutPage(page, { left: 0, top: 0, width, height: height - captionHeight }, options);
  const pen = new SvgPen();
  drawPage(
    pen,
    {
      layout,
      gaps: page.gaps,
      overlays,
      startTime,
      zeroSeconds,
      resolution: 1.5,
      traceWidth: 0.7,
      footHeight: captionHeight,
    },
    palette,
  );
  if (caption) {
    const clock = startTime === null ? '' : `${clockText(startTime, page.onset)}, `;
    const time =
      zeroSeconds === undefined ? `From ${clock}${elapsedText(page.onset, 1)} into the recording. ` : '';
    [`${page.montageTitle}; ${describeFilters(page.filters)}.`, `${time}Negative is up.`].forEach(
      (line, index) =>
        pen.text(shortened(line, 1.2 * (width - CALIBRATION_WIDTH)), 4, height - 18 + 14 * index, {
          colour: palette.textMuted,
        }),
    );
  }
  return svgFigure(width, height, pen.elements);
}
