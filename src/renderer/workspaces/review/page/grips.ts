/** Which part of an event the mouse has hold of, and where dragging it leads. */
import { endOf, type Span } from '../../../../core/eeg/events.ts';
import { clamp } from '../../../../core/stats/descriptive.ts';
import { type Frame, xAt } from '../../../../shared/figures/page/geometry.ts';
import { type Overlay, placeFlags } from '../../../../shared/figures/page/overlays.ts';
import { spanBetween } from '../../../state/review.ts';

export interface Grip<T> {
  overlay: T;
  part: 'whole' | 'start' | 'end';
}

const REACH_PIXELS = 4;

/** Any event is held by its flag, and the selected one also by its lines. */
export function gripAt<T extends Overlay>(
  frame: Frame,
  overlays: readonly T[],
  x: number,
  y: number,
): Grip<T> | undefined {
  if (y < frame.top) {
    const flags = placeFlags(frame, overlays);
    const overlay =
      flags.findLast(({ flag }) => x >= flag.left && x <= flag.left + flag.width)?.overlay ??
      overlays.findLast((span) => x >= xAt(frame, span.onset) && x <= xAt(frame, endOf(span)));
    return overlay && { overlay, part: 'whole' };
  }
  const overlay = overlays.find(({ selected }) => selected);
  const isNear = (seconds: number): boolean => Math.abs(xAt(frame, seconds) - x) <= REACH_PIXELS;
  if (overlay && isNear(overlay.onset)) return { overlay, part: overlay.duration > 0 ? 'start' : 'whole' };
  return overlay && isNear(endOf(overlay)) ? { overlay, part: 'end' } : undefined;
}

export function draggedBy({ overlay, part }: Grip<Span>, seconds: number, durationSeconds: number): Span {
  const moved = (edge: number, room = 0): number =>
    clamp(edge + seconds, 0, Math.max(0, durationSeconds - room));
  if (part === 'whole') return { onset: moved(overlay.onset, overlay.duration), duration: overlay.duration };
  return part === 'start'
    ? spanBetween(moved(overlay.onset), endOf(overlay))
    : spanBetween(overlay.onset, moved(endOf(overlay)));
}
