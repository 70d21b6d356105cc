import type { ArtefactMap } from '../../../core/eeg/artefact-map.ts';
import { endOf, type Span } from '../../../core/eeg/events.ts';
import type { Trace } from '../../../core/eeg/montages.ts';
import { isLevel, type PageTrace } from '../../../core/review/page.ts';
import { clamp } from '../../../core/stats/descriptive.ts';
import { formatNumber } from '../../format.ts';
import { clockText, elapsedText } from '../../time.ts';
import type { Palette } from '../palette.ts';
import { type Pen, shortened, textWidth } from '../pen.ts';
import { drawArtefactKey, drawArtefacts } from './artefact-shading.ts';
import {
  AXIS_HEIGHT,
  type Frame,
  type PageLayout,
  roundStep,
  type Row,
  stepFor,
  ticks,
  tracePoints,
  xAt,
} from './geometry.ts';
import { drawOverlays, type Overlay } from './overlays.ts';

export interface PageScene {
  layout: PageLayout;
  gaps: readonly Span[];
  overlays: readonly Overlay[];
  artefacts?: ArtefactMap;
  /** For clock times; without it the axis shows elapsed time. */
  startTime: string | null;
  /** Counts the axis in seconds from this moment, for an average or a blinded clip. */
  zeroSeconds?: number;
  /** Device pixels to a CSS pixel. */
  resolution: number;
  traceWidth: number;
  /** Pixels free under the time axis, where the calibration mark then goes, clear of the traces. */
  footHeight?: number;
}

const GRID_STEPS_SECONDS = [1, 5, 10, 30, 60];
const LABEL_STEPS_SECONDS = [0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30, 60, 120];
const MINOR_GRID_SECONDS = 0.2;
const LEAST_GRID_PIXELS = 16;
const LEAST_LABEL_PIXELS = 78;
/** On a narrower page the whole calibration mark would reach the event in the middle, and the axis gives the time. */
const NARROW_PIXELS = 320;

/** Everything on a page of EEG, from the back to the front. `placeTraces` may put down a picture of them made earlier. */
export function drawPage(
  pen: Pen,
  scene: PageScene,
  palette: Palette,
  placeTraces = (): void => drawTraces(pen, scene, palette),
): void {
  const { layout } = scene;
  drawGrid(pen, scene, palette);
  for (const gap of scene.gaps) drawGap(pen, layout.frame, gap, palette);
  const artefactKinds = scene.artefacts ? drawArtefacts(pen, layout, scene.artefacts, palette) : [];
  drawOverlays(pen, layout, scene.overlays, palette);
  placeTraces();
  for (const row of layout.rows) drawRowLabel(pen, layout, row, traceColour(row.trace, palette), palette);
  drawTimes(pen, scene, palette);
  drawArtefactKey(pen, layout, artefactKinds, palette);
  drawCalibration(pen, scene, palette);
}

/** Most of the work of drawing a page. */
export function drawTraces(
  pen: Pen,
  { layout, resolution, traceWidth }: Pick<PageScene, 'layout' | 'resolution' | 'traceWidth'>,
  palette: Palette,
): void {
  const room = new Float32Array(2 * Math.max(0, ...layout.rows.map(({ trace }) => trace.samples.length + 2)));
  for (const row of layout.rows)
    pen.line(tracePoints(layout, row, resolution, room), {
      colour: traceColour(row.trace, palette),
      width: traceWidth,
    });
}

function traceColour({ kind, side, bad }: Trace, palette: Palette): string {
  if (bad) return palette.textMuted;
  return kind === 'eeg' ? palette[side] : palette.auxiliary;
}

export function unitText(unit: string): string {
  return unit === 'uV' ? 'µV' : unit;
}

function drawGrid(
  pen: Pen,
  { layout: { frame }, zeroSeconds, resolution }: PageScene,
  palette: Palette,
): void {
  const rule = (step: number, colour: string, opacity: number): void => {
    for (const seconds of ticks(frame, step, zeroSeconds)) {
      const left = Math.floor(xAt(frame, seconds) * resolution) / resolution;
      pen.box({ left, top: frame.top, width: 1 / resolution, height: frame.height }, colour, opacity);
    }
  };
  if (stepFor(frame, [MINOR_GRID_SECONDS], LEAST_GRID_PIXELS) === MINOR_GRID_SECONDS) {
    rule(MINOR_GRID_SECONDS, palette.grid, 0.55);
  }
  rule(stepFor(frame, GRID_STEPS_SECONDS, LEAST_GRID_PIXELS), palette.borderStrong, 0.75);
  for (const top of [frame.top, frame.top + frame.height])
    pen.box({ ...frame, top, height: 1 }, palette.border);
}

function drawGap(pen: Pen, frame: Frame, gap: Span, palette: Palette): void {
  const left = xAt(frame, Math.max(gap.onset, frame.onset));
  const width = Math.max(1, xAt(frame, Math.min(endOf(gap), endOf(frame))) - left);
  pen.box({ ...frame, left, width }, palette.borderStrong, 0.3);
  const text = `Not recorded for ${gap.duration < 60 ? `${Number(gap.duration.toFixed(1))} s` : elapsedText(gap.duration)}`;
  if (width > textWidth(text)) {
    pen.text(text, left + width / 2, frame.top + frame.height / 2, {
      colour: palette.textMuted,
      anchor: 'middle',
    });
  }
}

/** `94–97 %`, to two figures of the difference; nothing where the page holds no sample. */
function rangeText({ samples, unit }: PageTrace): string {
  let [low, high] = [Infinity, -Infinity];
  for (const value of samples) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  if (low > high) return '';
  const decimals = clamp(1 - Math.floor(Math.log10(high - low || Math.abs(high) / 10 || 1)), 0, 6);
  const ends = new Set([low, high].map((value) => formatNumber(value, decimals)));
  return `${[...ends].join(low < 0 ? ' to ' : '–')} ${unitText(unit)}`.trim();
}

/**
 * A level gives its range, and any other trace with a gain of its own gets its own calibration bar. One that the
 * reader has scaled says by how much.
 */
function drawRowLabel(pen: Pen, layout: PageLayout, row: Row, colour: string, palette: Palette): void {
  const { trace, y, pixelsPerUnit } = row;
  const x = layout.frame.left - 7;
  const factor = Number((pixelsPerUnit / layout.pixelsPerUv).toPrecision(2));
  let note = factor === 1 ? '' : `×${factor}`;
  if (isLevel(trace)) {
    note = rangeText(trace);
  } else if (trace.ownRange !== null) {
    const size = roundStep(Math.min(layout.rowHeight, 40) / Math.abs(pixelsPerUnit));
    const half = (size * pixelsPerUnit) / 2;
    pen.line([x + 4, y - half, x + 4, y + half], { colour: palette.text, width: 1.5 });
    note = `${size} ${unitText(trace.unit)}`;
  }
  if (trace.bad) note = `bad ${note}`.trim();
  pen.text(shortened(trace.label, x), x, y + (note ? -2 : 4), { colour, anchor: 'end' });
  if (note) pen.text(shortened(note, x, 8), x, y + 8, { colour: palette.textMuted, anchor: 'end', size: 8 });
}

function drawTimes(
  pen: Pen,
  { layout: { frame }, startTime, zeroSeconds }: PageScene,
  palette: Palette,
): void {
  const step = stepFor(frame, LABEL_STEPS_SECONDS, LEAST_LABEL_PIXELS);
  for (const seconds of ticks(frame, step, zeroSeconds)) {
    const text =
      zeroSeconds === undefined
        ? clockText(startTime, seconds, step < 1 ? 1 : 0)
        : `${Number((seconds - zeroSeconds).toFixed(1))} s`.replace('-', '−');
    const x = xAt(frame, seconds);
    if (x + textWidth(text) / 2 > frame.left + frame.width) continue;
    pen.text(text, x, frame.top + frame.height + 15, { colour: palette.textMuted, anchor: 'middle' });
  }
}

function drawCalibration(pen: Pen, { layout, footHeight }: PageScene, palette: Palette): void {
  const { frame, pixelsPerUv, rows, rowHeight } = layout;
  const lastEeg = rows.findLast(({ trace }) => trace.ownRange === null);
  if (!lastEeg) return;
  const uv = roundStep((footHeight || Math.min(64, frame.height / 6)) / pixelsPerUv);
  const seconds = Math.min(1, roundStep(frame.duration / 4));
  const [width, height] = [(seconds / frame.duration) * frame.width, uv * pixelsPerUv];
  // Among the traces it stands above the ECG and any other with a gain of its own, to which it does not apply.
  const among = lastEeg === rows.at(-1) ? frame.top + frame.height - 6 : lastEeg.y + 0.7 * rowHeight;
  const bottom = footHeight ? frame.top + frame.height + AXIS_HEIGHT + footHeight - 2 : among;
  if (frame.width < NARROW_PIXELS) {
    const right = frame.left + frame.width - 3;
    const label = { width: textWidth(`${uv} µV`) + 5, height: 14 };
    pen.box({ ...label, left: right - label.width, top: bottom - label.height }, palette.surface, 0.88);
    pen.line([right, bottom - height, right, bottom], { colour: palette.text, width: 1.5 });
    return pen.text(`${uv} µV`, right - 4, bottom - 3, { colour: palette.text, anchor: 'end' });
  }
  const text = `${uv} µV, ${seconds < 1 ? `${seconds * 1000} ms` : `${seconds} s`}`;
  const left = frame.left + frame.width - Math.max(width, textWidth(text) + 6) - 10;
  pen.box({ left, top: bottom - 17, width: textWidth(text) + 6, height: 17 }, palette.surface, 0.88);
  pen.line([left, bottom - height, left, bottom, left + width, bottom], { colour: palette.text, width: 1.5 });
  pen.text(text, left + 6, bottom - 5, { colour: palette.text });
}
