/** Where times and voltages lie on a page. All lengths are CSS pixels. */
import { endOf, type Span } from '../../../core/eeg/events.ts';
import type { Trace } from '../../../core/eeg/montages.ts';
import { keepExtremes } from '../../../core/review/decimate.ts';
import type { Page, PageTrace } from '../../../core/review/page.ts';
import { argMax, clamp, mean, median, quantileOfSorted } from '../../../core/stats/descriptive.ts';
import { type Box, textWidth } from '../pen.ts';

/** What CSS assumes, until the screen has been measured with a ruler. */
export const NOMINAL_PIXELS_PER_MM = 96 / 25.4;

/** Event flags stand above the traces, and times below. */
export const FLAG_LANE_HEIGHT = 22;
export const AXIS_HEIGHT = 22;
/** Between chains, in rows. */
const CHAIN_GAP = 0.5;
/** Above the first baseline and below the last, in rows. */
const EDGE_ROOM = 0.85;
const OWN_GAIN_ROWS = 0.85;
const SIZES_SAMPLED = { toJudge: 37, toFit: 4096 };
/** A point this near the line between its neighbours adds nothing; a limit on runs keeps errors from adding up. */
const STRAIGHT_PIXELS = 0.15;
const MOST_DROPPED = 3;
/** At 7 µV/mm a spike-wave seizure travels about 2, and a scanner's gradient artefact about 50. */
const MOST_PAGE_HEIGHTS_A_SECOND = 25;
const GUTTER = { least: 68, most: 128, padding: 14 };

/** The plotting area and the time it spans. */
export type Frame = Box & Span;

export interface Row {
  trace: PageTrace;
  /** The baseline. */
  y: number;
  /** Pixels down the page for each unit of the trace: positive for voltages, since negative is up. */
  pixelsPerUnit: number;
}

export interface PageLayout {
  frame: Frame;
  rows: Row[];
  rowHeight: number;
  pixelsPerUv: number;
  /** True when much of the EEG is far too large for the page, as with a wrong unit or inside a scanner. */
  isOffScale: boolean;
}

export interface Scale {
  /** Omit to fit the page's own amplitude. */
  pixelsPerUv?: number;
  /** Factors on single traces, by label. */
  gains?: Readonly<Record<string, number>>;
}

export function gutterWidth(traces: readonly Trace[]): number {
  const widest = Math.max(0, ...traces.map(({ label }) => textWidth(label)));
  return Math.round(clamp(widest + GUTTER.padding, GUTTER.least, GUTTER.most));
}

/** Each baseline, in rows from the top, and the rows that all take together. */
export function rowPlaces(traces: readonly Trace[]): { places: number[]; total: number } {
  let place = EDGE_ROOM - 1;
  const places = traces.map(
    ({ chain }, index) => (place += index > 0 && chain !== traces[index - 1].chain ? 1 + CHAIN_GAP : 1),
  );
  return { places, total: Math.max(1, place + EDGE_ROOM) };
}

export function layOutPage(
  page: Page,
  box: Box,
  scale: Scale = {},
  gutter = gutterWidth(page.traces),
): PageLayout {
  const frame = {
    left: box.left + gutter,
    top: box.top + FLAG_LANE_HEIGHT,
    width: box.width - gutter,
    height: box.height - FLAG_LANE_HEIGHT - AXIS_HEIGHT,
    onset: page.onset,
    duration: page.duration,
  };
  const { places, total } = rowPlaces(page.traces);
  const rowHeight = frame.height / total;
  const pixelsPerUv = scale.pixelsPerUv ?? rowHeight / fittingRowUv(page.traces);
  const rows = page.traces.map((trace, index) => {
    const own = trace.ownRange === null ? pixelsPerUv : (OWN_GAIN_ROWS * rowHeight) / trace.ownRange;
    const isLevel = trace.unit !== 'uV' && trace.kind !== 'eeg';
    const gain = scale.gains && Object.hasOwn(scale.gains, trace.label) ? scale.gains[trace.label] : 1;
    return {
      trace,
      y: frame.top + places[index] * rowHeight,
      pixelsPerUnit: own * gain * (isLevel ? -1 : 1),
    };
  });
  const isOffScale = overflows(page.traces, Math.max(frame.height, 4 * rowHeight) / pixelsPerUv);
  return { frame, rows, rowHeight, pixelsPerUv, isOffScale };
}

/** Whether the EEG lies far off its baselines, or swings so fast and wide that it would ink over the page. */
function overflows(traces: readonly PageTrace[], pageUv: number): boolean {
  const speeds = traces
    .filter(({ ownRange }) => ownRange === null)
    .flatMap(({ samples, rateHz }) =>
      Array.from({ length: SIZES_SAMPLED.toJudge }, (_, probe) => {
        const at = Math.floor((probe * samples.length) / SIZES_SAMPLED.toJudge);
        return Math.abs(samples[at + 1] - samples[at]) * rateHz || 0;
      }),
    );
  return (
    median(sizesUv(traces, SIZES_SAMPLED.toJudge)) > pageUv / 4 ||
    mean(speeds) > MOST_PAGE_HEIGHTS_A_SECOND * pageUv
  );
}

/** How far from their baselines the EEG traces lie, at up to `most` times each. */
function sizesUv(traces: readonly PageTrace[], most: number): number[] {
  const sizes: number[] = [];
  for (const { samples, centre, ownRange } of traces) {
    const step = Math.ceil(samples.length / most);
    for (let i = 0; ownRange === null && i < samples.length; i += step) {
      if (samples[i] !== centre && !Number.isNaN(samples[i])) sizes.push(Math.abs(samples[i] - centre));
    }
  }
  return sizes;
}

/** The microvolts between baselines at which nearly every sample stays within its own row and the next. */
export function fittingRowUv(traces: readonly PageTrace[]): number {
  const sizes = Float64Array.from(sizesUv(traces, SIZES_SAMPLED.toFit)).sort();
  return Math.max(1.3 * quantileOfSorted(sizes, 0.99), 0.55 * quantileOfSorted(sizes, 0.9998)) || 100;
}

export function xAt(frame: Frame, seconds: number): number {
  return frame.left + ((seconds - frame.onset) / frame.duration) * frame.width;
}

export function secondsAt(frame: Frame, x: number): number {
  return frame.onset + ((x - frame.left) / frame.width) * frame.duration;
}

export function yAt({ trace, y, pixelsPerUnit }: Row, value: number): number {
  return y + (value - trace.centre) * pixelsPerUnit;
}

export function nearestRow({ rows }: PageLayout, y: number): Row | undefined {
  return rows[argMax(rows.map((row) => -Math.abs(row.y - y)))];
}

/**
 * A trace as x, y pairs, thinned to the device's pixels. It is held inside the frame, or inside its own row on a page
 * that would otherwise be a solid wall of ink. The pairs are written into `room`, which all traces share.
 */
export function tracePoints(
  { frame, rowHeight, isOffScale }: PageLayout,
  row: Row,
  resolution: number,
  room: Float32Array,
): Float32Array {
  const [top, bottom] = isOffScale
    ? [row.y - 0.42 * rowHeight, row.y + 0.42 * rowHeight]
    : [frame.top, frame.top + frame.height];
  const { samples, startSeconds, rateHz } = row.trace;
  const size = Math.floor((frame.duration * rateHz) / (frame.width * resolution));
  const values = size > 2 ? keepExtremes(samples, size) : samples;
  const step = ((size > 2 ? size / 2 : 1) / rateHz / frame.duration) * frame.width;
  const left = xAt(frame, startSeconds + (size > 2 ? (size - 2) / 4 / rateHz : 0));
  const [leftmost, rightmost] = [frame.left, frame.left + frame.width];
  const [zero, scale] = [yAt(row, 0), row.pixelsPerUnit];
  const points = room.subarray(0, 2 * values.length);
  // Written out, since this loop and the next are most of the work of turning a page. A NaN stays one.
  for (let i = 0; i < values.length; i++) {
    const x = left + i * step;
    const y = zero + values[i] * scale;
    points[2 * i] = x < leftmost ? leftmost : x > rightmost ? rightmost : x;
    points[2 * i + 1] = y < top ? top : y > bottom ? bottom : y;
  }
  // The samples to spare lie off the page, a slow channel's by seconds. Its line is cut at the edge, not bent to it.
  for (const i of values.length > 1 ? [0, values.length - 1] : []) {
    const inward = i === 0 ? 1 : -1;
    const share = Math.min(1, Math.abs(points[2 * i] - (left + i * step)) / step);
    const value = values[i] + share * (values[i + inward] - values[i]);
    if (!Number.isNaN(value)) points[2 * i + 1] = clamp(zero + value * scale, top, bottom);
  }
  return withoutStraights(points);
}

/** Drops each point that lies on the way between its neighbours, which is about half of them. No peak is one. */
function withoutStraights(points: Float32Array): Float32Array {
  if (points.length < 6) return points;
  const last = points.length - 2;
  let kept = 2;
  let dropped = 0;
  for (let i = 2; i < last; i += 2) {
    const rise = points[i + 1] - points[kept - 1];
    const onward = points[i + 3] - points[i + 1];
    if (rise * onward > 0 && dropped < MOST_DROPPED) {
      const run = points[i] - points[kept - 2];
      const further = points[i + 2] - points[i];
      const area = rise * further - onward * run;
      const height = rise + onward;
      const width = run + further;
      if (area * area < STRAIGHT_PIXELS * STRAIGHT_PIXELS * (height * height + width * width)) {
        dropped++;
        continue;
      }
    }
    dropped = 0;
    points[kept++] = points[i];
    points[kept++] = points[i + 1];
  }
  return points.copyWithin(kept, last).subarray(0, kept + 2);
}

/** The largest of 1, 2 and 5 times a power of ten that is no more than `value`. */
export function roundStep(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return Number((power * ([5, 2].find((step) => step * power <= value) ?? 1)).toPrecision(1));
}

/** The times in the frame that lie a whole number of steps from `zero`. */
export function ticks(frame: Frame, step: number, zero = 0): number[] {
  const first = Math.ceil((frame.onset - zero) / step - 1e-9);
  const count = Math.floor((endOf(frame) - zero) / step + 1e-9) - first + 1;
  return Array.from({ length: count }, (_, index) => zero + (first + index) * step);
}

/** The first of the steps, in seconds, that is at least `leastPixels` wide. */
export function stepFor(frame: Frame, steps: readonly number[], leastPixels: number): number {
  return steps.find((step) => (step / frame.duration) * frame.width >= leastPixels) ?? frame.duration;
}
