/** The whole recording at a glance: spectrograms, amplitude, artefacts, events and gaps. */
import { type ArtefactMap, spoiltShares } from '../../../core/eeg/artefact-map.ts';
import type { Span } from '../../../core/eeg/events.ts';
import type { RecordingHeader } from '../../../core/eeg/recording.ts';
import type { StagedSpan } from '../../../core/eeg/sleep-stages.ts';
import type { Overview, OverviewPanel } from '../../../core/trends/overview.analysis.ts';
import { gapsOf } from '../../../core/review/page.ts';
import { clamp, mean, quantileOfSorted } from '../../../core/stats/descriptive.ts';
import { isConfirmed, type StudyEvent } from '../../study.ts';
import { clockText, secondsOfDay } from '../../time.ts';
import { type Figure, svgFigure } from '../../figures/figure.ts';
import { type Frame, roundStep, stepFor, ticks, xAt } from '../../figures/page/geometry.ts';
import { cssColourAt, type Palette } from '../../figures/palette.ts';
import { type Box, type Pen, SvgPen } from '../../figures/pen.ts';
import { drawHypnogram } from './hypnogram.ts';

export interface Strip {
  frame: Frame;
  spectrograms: Box;
  amplitude: Box;
  artefacts: Box;
  events: Box;
  /** Only where sleep stages are marked. */
  stages?: Box;
}

const MARGINS = { left: 74, right: 62, top: 6, bottom: 17 };
const SHADES = 32;
const DENSITY_BAR_WIDTH = 3;
const TIME_STEPS_SECONDS = [
  1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 14_400, 43_200, 86_400, 432_000,
];
const SIDE_NAMES = { left: 'Left', right: 'Right', midline: 'EEG' };
const SMALL = 10;

export function layOutStrip(
  width: number,
  height: number,
  durationSeconds: number,
  hasStages = false,
): Strip {
  const frame = {
    left: MARGINS.left,
    top: MARGINS.top,
    width: Math.max(1, width - MARGINS.left - MARGINS.right),
    height: height - MARGINS.top - MARGINS.bottom,
    onset: 0,
    duration: durationSeconds,
  };
  const lane = (from: number, to: number): Box => {
    const [top, bottom] = [from, to].map((share) => Math.round(frame.top + share * frame.height));
    return { left: frame.left, width: frame.width, top, height: bottom - top };
  };
  if (hasStages) {
    return {
      frame,
      spectrograms: lane(0, 0.38),
      stages: lane(0.39, 0.66),
      amplitude: lane(0.68, 0.8),
      artefacts: lane(0.815, 0.9),
      events: lane(0.915, 1),
    };
  }
  return {
    frame,
    spectrograms: lane(0, 0.52),
    amplitude: lane(0.53, 0.72),
    artefacts: lane(0.74, 0.86),
    events: lane(0.88, 1),
  };
}

export function stripFigure(
  header: RecordingHeader,
  overview: Overview,
  events: readonly StudyEvent[],
  palette: Palette,
  artefacts?: ArtefactMap,
  hypnogram: readonly StagedSpan[] = [],
): Figure {
  const [width, height] = [680, 200];
  const pen = new SvgPen();
  const strip = layOutStrip(width, height, header.durationSeconds, hypnogram.length > 0);
  drawTrends(pen, strip, header, overview, palette);
  if (strip.stages) drawHypnogram(pen, strip.frame, strip.stages, hypnogram, palette);
  drawArtefactShare(pen, strip, artefacts, palette);
  drawEventDensity(pen, strip, events, palette);
  return svgFigure(width, height, pen.elements);
}

/** Everything but the events, which change far more often. */
export function drawTrends(
  pen: Pen,
  strip: Strip,
  header: RecordingHeader,
  overview: Overview | undefined,
  palette: Palette,
): void {
  const { frame } = strip;
  for (const lane of [strip.spectrograms, strip.amplitude, strip.artefacts, strip.events])
    pen.box(lane, palette.surfaceMuted);
  if (overview) {
    drawSpectrograms(pen, strip, overview, palette);
    drawAmplitudes(pen, strip, overview, palette);
  }
  for (const gap of gapsOf(header)) pen.box(across(frame, gap), palette.borderStrong);
  const step = stepFor(frame, TIME_STEPS_SECONDS, 84);
  const zero = header.startTime === null ? 0 : -secondsOfDay(header.startTime);
  for (const seconds of ticks(frame, step, zero)) {
    if (xAt(frame, seconds) > frame.left + frame.width - 12) break;
    const clock = clockText(header.startTime, seconds);
    const time = step >= 60 && header.startTime !== null ? clock.slice(0, -3) : clock;
    const startsDay = header.startTime !== null && step >= 1800 && time === '00:00';
    const text = startsDay ? `Day ${Math.round((seconds - zero) / 86_400) + 1}` : time;
    pen.text(text, xAt(frame, seconds), frame.top + frame.height + 12, {
      colour: palette.textMuted,
      anchor: 'middle',
      size: SMALL,
    });
  }
}

/** The lane is full where half of the channels hold artefact, which is where the EEG stops being usable. */
export function drawArtefactShare(
  pen: Pen,
  { frame, artefacts: lane }: Strip,
  map: ArtefactMap | undefined,
  palette: Palette,
): void {
  const shares = map ? spoiltShares(map, frame.duration, Math.ceil(lane.width)) : [];
  const bars = [...shares].flatMap((share, x) => {
    const height = Math.round(lane.height * Math.min(1, 2 * share));
    return height > 0
      ? [{ left: lane.left + x, top: lane.top + lane.height - height, width: 1, height }]
      : [];
  });
  pen.boxes(bars, palette.borderStrong);
  nameLane(pen, lane, 'Artefact', palette.textMuted);
}

/** Confirmed events are solid and undecided ones pale; the height goes with the root of the count. */
export function drawEventDensity(
  pen: Pen,
  { frame, events: lane }: Strip,
  events: readonly StudyEvent[],
  palette: Palette,
): void {
  const bars = Math.ceil(lane.width / DENSITY_BAR_WIDTH);
  const [all, confirmed] = [new Uint32Array(bars), new Uint32Array(bars)];
  for (const event of events) {
    const bar = clamp(Math.floor((event.onset / frame.duration) * bars), 0, bars - 1);
    if (event.status !== 'rejected') all[bar]++;
    if (isConfirmed(event)) confirmed[bar]++;
  }
  const most = Math.max(1, ...all);
  const width = lane.width / bars;
  for (const [counts, opacity] of [
    [all, 0.4],
    [confirmed, 1],
  ] as const) {
    counts.forEach((count, bar) => {
      const height = Math.max(3, lane.height * Math.sqrt(count / most));
      if (count > 0)
        pen.box(
          { left: lane.left + bar * width, top: lane.top + lane.height - height, width, height },
          palette.accent,
          opacity,
        );
    });
  }
  nameLane(pen, lane, 'Events', palette.textMuted);
}

/** The frame's full height over a span, at least a pixel wide. */
export function across(frame: Frame, { onset, duration }: Span): Box {
  const left = xAt(frame, onset);
  return {
    left,
    top: frame.top,
    width: Math.max(1, xAt(frame, Math.min(frame.duration, onset + duration)) - left),
    height: frame.height,
  };
}

function nameLane(pen: Pen, lane: Box, name: string, colour: string): void {
  pen.text(name, 8, lane.top + lane.height / 2 + 4, { colour, size: SMALL });
}

function finiteSorted(arrays: readonly Float32Array[]): Float32Array {
  const all = new Float32Array(arrays.length * arrays[0].length);
  arrays.forEach((values, index) => all.set(values, index * values.length));
  return all.filter(Number.isFinite).sort();
}

function drawSpectrograms(
  pen: Pen,
  { frame, spectrograms: area }: Strip,
  overview: Overview,
  palette: Palette,
): void {
  const sorted = finiteSorted(overview.panels.map(({ decibels }) => decibels));
  const low = Math.floor(quantileOfSorted(sorted, 0.05) || 0);
  const high = Math.max(low + 10, Math.ceil(quantileOfSorted(sorted, 0.99) || 0));
  const pitch = Math.floor(area.height / overview.panels.length);
  const note = { colour: palette.textMuted, size: 9 };
  overview.panels.forEach((panel, index) => {
    const lane = { ...frame, top: area.top + index * pitch, height: pitch - 2 };
    shadeCells(lane, overview, panel, low, high).forEach((boxes, shade) =>
      pen.boxes(boxes, cssColourAt(palette.sequential, shade / (SHADES - 1))),
    );
    nameLane(pen, lane, SIDE_NAMES[panel.side], palette[panel.side]);
    pen.text(`${overview.bins * overview.stepHz} Hz`, lane.left - 4, lane.top + 7, {
      ...note,
      anchor: 'end',
    });
    pen.text('0', lane.left - 4, lane.top + lane.height - 1, { ...note, anchor: 'end' });
  });
  const bar = { left: area.left + area.width + 6, top: area.top, width: 7, height: area.height - 2 };
  for (let shade = 0; shade < SHADES; shade++) {
    pen.box(
      { ...bar, height: bar.height * (1 - shade / SHADES) },
      cssColourAt(palette.sequential, shade / (SHADES - 1)),
    );
  }
  [String(high), 'dB', String(low)].forEach((text, place) =>
    pen.text(text.replace('-', '−'), bar.left + 11, bar.top + 7 + (place * (bar.height - 7)) / 2, note),
  );
}

/** Runs of pixels by shade. A pixel that covers several columns shows the strongest, so a short seizure stays. */
function shadeCells(
  lane: Frame,
  { bins, columnSeconds }: Overview,
  { decibels }: OverviewPanel,
  low: number,
  high: number,
): Box[][] {
  const runs = Array.from({ length: SHADES }, (): Box[] => []);
  const columns = decibels.length / bins;
  const width = Math.ceil(lane.width);
  const columnAt = (x: number): number =>
    Math.min(columns - 1, Math.floor(((x / width) * lane.duration) / columnSeconds));
  for (let y = 0; y < lane.height; y++) {
    const [firstBin, endBin] = [y, y + 1].map((edge) => Math.floor((edge / lane.height) * bins));
    let last: { shade: number; box: Box } | undefined;
    for (let x = 0; x < width; x++) {
      let strongest = -Infinity;
      for (let column = columnAt(x); column < Math.max(columnAt(x) + 1, columnAt(x + 1)); column++) {
        const cells = decibels.subarray(
          column * bins + firstBin,
          column * bins + Math.max(firstBin + 1, endBin),
        );
        strongest = Math.max(strongest, mean(cells));
      }
      const shade = Math.round(clamp((strongest - low) / (high - low), 0, 1) * (SHADES - 1));
      if (last?.shade === shade) last.box.width++;
      else {
        last = {
          shade,
          box: { left: lane.left + x, top: lane.top + lane.height - 1 - y, width: 1, height: 1 },
        };
        if (!Number.isNaN(shade)) runs[shade].push(last.box);
      }
    }
  }
  return runs;
}

function drawAmplitudes(
  pen: Pen,
  { frame, amplitude: lane }: Strip,
  { panels, columnSeconds }: Overview,
  palette: Palette,
): void {
  const typicalPeakUv =
    quantileOfSorted(finiteSorted(panels.map(({ amplitudeUv }) => amplitudeUv)), 0.99) || 1;
  const step = roundStep(typicalPeakUv / 2);
  const topUv = Number((Math.ceil(typicalPeakUv / step) * step).toPrecision(2));
  for (const { side, amplitudeUv } of panels) {
    const points = [...amplitudeUv].flatMap((uv, column) => [
      xAt(frame, Math.min(frame.duration, (column + 0.5) * columnSeconds)),
      lane.top + lane.height * (1 - Math.min(1, uv / topUv)),
    ]);
    pen.line(points, { colour: palette[side], opacity: 0.85 });
  }
  nameLane(pen, lane, 'Amplitude', palette.textMuted);
  pen.text(`0–${topUv} µV`, lane.left + lane.width + 6, lane.top + lane.height / 2 + 3, {
    colour: palette.textMuted,
    size: 9,
  });
}
