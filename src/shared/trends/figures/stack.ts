/** The lanes stacked on one time axis, for the window and for paper. */
import { type Span, touches } from '../../../core/eeg/events.ts';
import type { RecordingHeader } from '../../../core/eeg/recording.ts';
import { gapsOf } from '../../../core/review/page.ts';
import { sum } from '../../../core/stats/descriptive.ts';
import type { Trends } from '../../../core/trends/trends.ts';
import { type Frame, stepFor, ticks, xAt } from '../../figures/page/geometry.ts';
import type { Palette } from '../../figures/palette.ts';
import { type Pen, shortened, textWidth } from '../../figures/pen.ts';
import { clockText, dayOf, secondsOfDay } from '../../time.ts';
import { ALL_TRENDS, type TrendKind } from '../wording.ts';
import { across } from './event-lanes.ts';
import { asymmetryLane, rhythmicityLanes, spectrogramLanes } from './frequency-lanes.ts';
import type { Lane } from './lane.ts';
import { aeegLane, heartRateLanes, suppressionLane } from './level-lanes.ts';

export type TrendTimeLine = Pick<RecordingHeader, 'durationSeconds' | 'segments' | 'startTime'>;

export interface TrendLayout {
  /** Around all the lanes. */
  frame: Frame;
  rows: { lane: Lane; frame: Frame }[];
}

const MARGINS = { left: 96, right: 50, top: 4, bottom: 22 };
const LANE_GAP = 2;
const TIME_STEPS_SECONDS = [
  1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 14_400, 21_600, 43_200, 86_400, 432_000,
];
const LEAST_TICK_PIXELS = 70;
const NAME_SIZE = 10;

/** The lanes that the recording's signals allow. `isRoomy` gives each side's aEEG a lane of its own. */
export function signalLanes(trends: Trends, isRoomy: boolean): Lane[] {
  const { sides, isPaired, suppression } = trends;
  const aeegGroups = isRoomy ? sides.map((side) => [side]) : [sides];
  return [
    ...spectrogramLanes(trends),
    ...(sides[0].rhythmicity.length > 0 ? rhythmicityLanes(trends) : []),
    ...(isPaired ? [asymmetryLane(trends)] : []),
    ...(sides[0].aeeg.length > 0 ? aeegGroups.map(aeegLane) : []),
    ...(suppression.length > 0 ? [suppressionLane(trends)] : []),
    ...heartRateLanes(trends),
  ];
}

/** Those of some kinds, in their usual order. */
export function lanesOfKinds(lanes: readonly Lane[], kinds: readonly TrendKind[]): Lane[] {
  return ALL_TRENDS.flatMap((kind) =>
    kinds.includes(kind) ? lanes.filter((lane) => lane.kind === kind) : [],
  );
}

/** The height that gives each unit of the lanes' weight so many pixels. */
export function heightFor(lanes: readonly Lane[], pixelsAUnit: number): number {
  return Math.round(MARGINS.top + MARGINS.bottom + sum(lanes.map(({ weight }) => weight * pixelsAUnit)));
}

export function layOutTrends(lanes: readonly Lane[], view: Span, width: number, height: number): TrendLayout {
  const frame = {
    onset: view.onset,
    duration: view.duration,
    left: MARGINS.left,
    top: MARGINS.top,
    width: Math.max(1, Math.floor(width - MARGINS.left - MARGINS.right)),
    height: Math.max(1, height - MARGINS.top - MARGINS.bottom),
  };
  const weights = lanes.map(({ weight }) => weight);
  const edgeAt = (index: number): number =>
    Math.round(frame.top + ((frame.height + LANE_GAP) * sum(weights.slice(0, index))) / sum(weights));
  const rows = lanes.map((lane, index) => ({
    lane,
    frame: {
      ...frame,
      top: edgeAt(index),
      height: Math.max(1, edgeAt(index + 1) - edgeAt(index) - LANE_GAP),
    },
  }));
  return { frame, rows };
}

/** All that lies behind and beside the lanes: their names and scales, the gaps and the times. */
export function drawSurround(
  pen: Pen,
  { frame, rows }: TrendLayout,
  timeLine: TrendTimeLine,
  palette: Palette,
): void {
  for (const { lane, frame: box } of rows) {
    pen.box(box, palette.surfaceMuted);
    const style = { colour: lane.colourIn?.(palette) ?? palette.textMuted, size: NAME_SIZE };
    pen.text(shortened(lane.name, MARGINS.left, NAME_SIZE), 8, box.top + box.height / 2 + 3.5, style);
    lane.legend?.(pen, box, palette);
  }
  drawGaps(pen, frame, timeLine, palette);
  drawTimes(pen, frame, timeLine, palette);
}

export function drawGaps(pen: Pen, frame: Frame, timeLine: TrendTimeLine, palette: Palette): void {
  for (const gap of gapsOf(timeLine))
    if (touches(gap, frame)) pen.box(across(frame, gap), palette.borderStrong);
}

function drawTimes(pen: Pen, frame: Frame, timeLine: TrendTimeLine, palette: Palette): void {
  const { startTime } = timeLine;
  const step = stepFor(frame, TIME_STEPS_SECONDS, LEAST_TICK_PIXELS);
  const bottom = frame.top + frame.height;
  const style = { colour: palette.textMuted, anchor: 'middle', size: NAME_SIZE } as const;
  for (const seconds of ticks(frame, step, startTime === null ? 0 : -secondsOfDay(startTime))) {
    const clock = clockText(startTime, seconds);
    const time = step >= 60 && startTime !== null ? clock.slice(0, -3) : clock;
    const text = startTime !== null && time === '00:00' ? `Day ${dayOf(startTime, seconds)}` : time;
    const x = xAt(frame, seconds);
    if (x - textWidth(text, NAME_SIZE) / 2 < frame.left - 16) continue;
    pen.text(text, x, bottom + MARGINS.bottom - 4, style);
  }
}
