/** The head seen from above, nose up and left on the left, in an azimuthal equidistant projection. */
import { electrodePosition, type Position } from '../../core/eeg/electrodes.ts';
import { mean } from '../../core/stats/descriptive.ts';
import type { Palette } from './palette.ts';
import type { SvgPen } from './pen.ts';

export interface Head {
  x: number;
  y: number;
  radius: number;
  /** How far from the vertex the outline lies. */
  reachRadians: number;
}

/** The outline lies this far below the lowest electrode, so that every dot is inside it. */
const RIM_RADIANS = 0.17;
/** The room that the nose and the ears take, in radii from the centre. */
export const HEAD_EXTENT = 1.14;

/** A head centred on (x, y) that holds the given electrodes. */
export function headFor(electrodes: readonly string[], x: number, y: number, radius: number): Head {
  const lowest = Math.min(0, ...electrodes.map((name) => electrodePosition(name)?.[2] ?? 0));
  return { x, y, radius, reachRadians: Math.acos(lowest) + RIM_RADIANS };
}

/** Where an electrode is drawn; undefined for a name that has no place. */
export function electrodePoint(head: Head, electrode: string): [x: number, y: number] | undefined {
  const position = electrodePosition(electrode);
  if (!position) return undefined;
  const [right, front, up] = position;
  const scale =
    (head.radius * Math.acos(Math.min(1, up))) / head.reachRadians / (Math.hypot(right, front) || 1);
  return [head.x + right * scale, head.y - front * scale];
}

/** The place on the scalp under a point given in radii from the centre, with y downward. */
export function positionUnder(head: Head, x: number, y: number): Position {
  const distance = Math.hypot(x, y);
  const polar = distance * head.reachRadians;
  const scale = Math.sin(polar) / (distance || 1);
  return [x * scale, -y * scale, Math.cos(polar)];
}

/** A map runs to the outline where electrodes come this near it: about one step of the 10-10 system. */
const NEAR_OUTLINE_RADIANS = 0.35;
const DIRECTIONS = Array.from({ length: 72 }, (_, step) => (step * Math.PI) / 36).map((angle) => [
  Math.cos(angle),
  Math.sin(angle),
]);

/**
 * The part of the head that the electrodes span, as the rings of what lies outside it; none when they span it all.
 * Beyond them a spline runs on to any value, and would show a focus where nothing was recorded.
 */
export function unmappedRings(head: Head, electrodes: readonly string[]): number[][] {
  const unit = { ...head, x: 0, y: 0, radius: 1 };
  const points = electrodes.map((name) => electrodePoint(unit, name)!);
  const [middleX, middleY] = [0, 1].map((axis) => mean(points.map((point) => point[axis])));
  const extents = DIRECTIONS.map(([dx, dy]) => {
    const outermost = Math.max(...points.map(([x, y]) => x * dx + y * dy));
    const isNearOutline = (1 - outermost) * head.reachRadians <= NEAR_OUTLINE_RADIANS;
    const limit = isNearOutline ? HEAD_EXTENT : outermost + RIM_RADIANS / head.reachRadians;
    return limit - (middleX * dx + middleY * dy);
  });
  const edge = DIRECTIONS.map(([dx, dy]) => {
    const distance = Math.min(
      ...DIRECTIONS.map(([nx, ny], side) => extents[side] / Math.max(0, dx * nx + dy * ny)),
    );
    return [middleX + distance * dx, middleY + distance * dy];
  });
  if (edge.every(([x, y]) => Math.hypot(x, y) >= 1)) return [];
  return [DIRECTIONS, edge].map((ring) => ring.flatMap(([x, y]) => withinOutline(head, x, y)));
}

/** Pulls a point that lies beyond the outline back onto it, which trims the map without a clipping path. */
export function withinOutline(head: Head, x: number, y: number): [number, number] {
  const scale = head.radius / Math.max(1, Math.hypot(x, y));
  return [head.x + x * scale, head.y + y * scale];
}

const NOSE = [-0.13, -0.99, -0.06, -1.06, 0, -1.13, 0.06, -1.06, 0.13, -0.99];
const RIGHT_EAR = [
  0.99, -0.14, 1.03, -0.19, 1.07, -0.17, 1.09, -0.08, 1.09, 0.04, 1.07, 0.15, 1.03, 0.22, 0.98, 0.19,
];

/** The outline, nose and ears, with L and R beside the forehead. */
export function drawHead(pen: SvgPen, { x, y, radius }: Head, palette: Palette): void {
  const stroke = { colour: palette.textMuted, width: radius > 50 ? 1.5 : 1 };
  const placed = (shape: number[], side: number): number[] =>
    shape.map((value, index) => (index % 2 === 0 ? x + side * value * radius : y + value * radius));
  pen.circle(x, y, radius, 'none', stroke);
  for (const shape of [placed(NOSE, 1), placed(RIGHT_EAR, 1), placed(RIGHT_EAR, -1)]) pen.line(shape, stroke);
  const style = { colour: palette.textMuted, size: radius > 50 ? 12 : 9, anchor: 'middle' } as const;
  pen.text('L', x - 0.96 * radius, y - 0.78 * radius, style);
  pen.text('R', x + 0.96 * radius, y - 0.78 * radius, style);
}
