/** Events drawn over the traces. Line and symbol tell the statuses apart, so colour is left for the label. */
import { canonicalElectrode } from '../../../core/eeg/electrodes.ts';
import { type EegEvent, endOf, touches } from '../../../core/eeg/events.ts';
import type { Trace } from '../../../core/eeg/montages.ts';
import { classNameOf } from '../../../core/spikes/labels.ts';
import type { Palette } from '../palette.ts';
import { type Box, type Pen, shortened, textWidth } from '../pen.ts';
import { FLAG_LANE_HEIGHT, type Frame, type PageLayout, xAt } from './geometry.ts';

export interface Overlay extends Pick<EegEvent, 'onset' | 'duration' | 'label'> {
  channels?: readonly string[] | null;
  /** `marked` when absent. */
  status?: 'marked' | 'proposed' | 'accepted' | 'rejected';
  colour?: string;
  selected?: boolean;
  /** Just a short stroke at the foot of the page, unless it is selected. */
  isTick?: boolean;
}

type Status = NonNullable<Overlay['status']>;

const DASHES: Record<Status, number[] | undefined> = {
  marked: undefined,
  accepted: undefined,
  proposed: [6, 4],
  rejected: [1.5, 4],
};

/** Strokes around (0, 0): a hollow diamond, a tick and a cross. A mark has a solid triangle. */
const SYMBOLS = {
  proposed: [0, -4, 4, 0, 0, 4, -4, 0, 0, -4],
  accepted: [-4, 0, -1, 3.5, 4, -4],
  rejected: [-3.5, -3.5, 3.5, 3.5, 0, NaN, -3.5, 3.5, 3.5, -3.5],
};
const TRIANGLE = [-4.5, -3.5, 4.5, -3.5, 0, 4.5];

/** A longer span is a state such as sleep: a bar above the traces shows it, and the page stays untinted. */
const LONGEST_TINTED_SECONDS = 30;
const SYMBOL_WIDTH = 16;
const WIDEST_LABEL = 170;

function concerns(overlay: Pick<Overlay, 'channels'>, trace: Trace): boolean {
  // A file may say T3 for T7. A depth contact of either name has no side.
  const spellings = (name: string): string[] => [
    name,
    (trace.side !== 'midline' && canonicalElectrode(name)) || name,
  ];
  return (
    overlay.channels
      ?.flatMap(spellings)
      .some((name) => name === trace.label || trace.inputs.includes(name)) ?? false
  );
}

/** The flag of each overlay on the page, from left to right. A flag stops short of the next. */
export function placeFlags<T extends Overlay>(
  frame: Frame,
  overlays: readonly T[],
): { overlay: T; flag: Box }[] {
  const right = frame.left + frame.width;
  const shown = overlays
    .filter(({ isTick, selected }) => !isTick || selected)
    .filter((overlay) => touches(overlay, frame))
    .sort((a, b) => a.onset - b.onset);
  let free = frame.left;
  const lefts = shown.map((overlay) => {
    if (overlay.onset >= frame.onset) return xAt(frame, overlay.onset) - SYMBOL_WIDTH / 2;
    // Spans that began on an earlier page queue up at the left edge.
    const left = free;
    free += flagWidth(overlay) + 2;
    return left;
  });
  return shown
    .map((overlay, index) => ({ overlay, left: lefts[index] }))
    .sort((a, b) => a.left - b.left)
    .map(({ overlay, left }, index, all) => {
      const room = (all[index + 1]?.left ?? right) - left - 1;
      const width = Math.max(SYMBOL_WIDTH, Math.min(flagWidth(overlay), room));
      return {
        overlay,
        flag: { left, top: frame.top - FLAG_LANE_HEIGHT + 2, width, height: FLAG_LANE_HEIGHT - 6 },
      };
    });
}

function flagWidth({ label }: Overlay): number {
  return SYMBOL_WIDTH + Math.min(WIDEST_LABEL, textWidth(classNameOf(label))) + 4;
}

export function drawOverlays(
  pen: Pen,
  layout: PageLayout,
  overlays: readonly Overlay[],
  palette: Palette,
): void {
  const foot = layout.frame.top + layout.frame.height;
  for (const { onset, colour = palette.textMuted } of overlays.filter(({ isTick }) => isTick)) {
    const x = xAt(layout.frame, onset);
    if (x >= layout.frame.left) pen.line([x, foot - 5, x, foot + 3], { colour, width: 1.5 });
  }
  for (const { overlay, flag } of placeFlags(layout.frame, overlays)) {
    const colour = overlay.status === 'rejected' ? palette.textMuted : (overlay.colour ?? palette.accent);
    drawExtent(pen, layout, overlay, colour);
    drawFlag(pen, flag, overlay, colour, palette);
  }
}

function drawExtent(
  pen: Pen,
  { frame, rows, rowHeight }: PageLayout,
  overlay: Overlay,
  colour: string,
): void {
  const { status = 'marked', selected, duration } = overlay;
  const edges = (duration > 0 ? [overlay.onset, endOf(overlay)] : [overlay.onset]).map((seconds) =>
    xAt(frame, seconds),
  );
  const halo = duration > 0 ? 0 : 7;
  const left = Math.max(frame.left, edges[0] - halo);
  const width = Math.min(frame.left + frame.width, edges.at(-1)! + halo) - left;
  const named = rows.filter(({ trace }) => concerns(overlay, trace));
  const opacity = (status === 'rejected' ? 0.05 : 0.1) * (selected ? 1.7 : 1);
  for (const { y } of named)
    pen.box({ left, top: y - rowHeight / 2, width, height: rowHeight }, colour, 1.6 * opacity);
  if (named.length === 0 && (duration > 0 ? duration <= LONGEST_TINTED_SECONDS : selected)) {
    pen.box({ left, top: frame.top, width, height: frame.height }, colour, opacity);
  }
  const dash = DASHES[status];
  if (duration > 0)
    pen.line([left, frame.top - 1.5, left + width, frame.top - 1.5], { colour, width: 3, dash });
  for (const x of edges.filter((edge) => edge >= frame.left && edge <= frame.left + frame.width)) {
    // Faint among the traces, where a firm line would hide the very peak that it marks.
    const bottom = frame.top + frame.height;
    pen.line([x, frame.top, x, bottom], { colour, dash, opacity: duration > 0 ? 0.6 : 0.3 });
    pen.line([x, frame.top - 4, x, frame.top + 6, x, NaN, x, bottom - 6, x, bottom], { colour, width: 1.5 });
  }
}

function drawFlag(pen: Pen, flag: Box, overlay: Overlay, colour: string, palette: Palette): void {
  const { status = 'marked', selected } = overlay;
  const ink = selected ? palette.surface : colour;
  const [x, y] = [flag.left + SYMBOL_WIDTH / 2, flag.top + flag.height / 2];
  const placed = (shape: number[]): number[] =>
    shape.map((value, index) => value + (index % 2 === 0 ? x : y));
  pen.box(flag, colour, selected ? 1 : 0.13);
  if (status === 'marked') pen.polygon(placed(TRIANGLE), ink);
  else pen.line(placed(SYMBOLS[status]), { colour: ink, width: 1.6 });
  const room = flag.width - SYMBOL_WIDTH;
  const name = classNameOf(overlay.label);
  if (room < textWidth('abc') && room < textWidth(name)) return;
  const textColour = selected ? palette.surface : status === 'rejected' ? palette.textMuted : palette.text;
  pen.text(shortened(name, room), flag.left + SYMBOL_WIDTH, y + 4, { colour: textColour });
}
