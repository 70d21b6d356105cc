/** Electrode positions, from each file's own frame and unit. */
import { electrodePosition, type Position, radiansBetween } from '../eeg/electrodes.ts';
import { mean, median } from '../stats/descriptive.ts';

/** What a place on a unit sphere is scaled to. */
const HEAD_RADIUS_MM = 90;
/** A head's radius in each unit that files use, as [largest radius, millimetres in one]. */
const SCALES = [
  [0.3, 1000],
  [3, HEAD_RADIUS_MM],
  [30, 10],
] as const;

type Place = Position | undefined;

function minus(a: Position, b: Position): Position {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

function dot(a: Position, b: Position): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

function scaled([x, y, z]: Position, factor: number): Position {
  return [x * factor + 0, y * factor + 0, z * factor + 0];
}

function direction(vector: Position): Position {
  return scaled(vector, 1 / Math.hypot(...vector));
}

/** Theta is in degrees from the vertex, and phi from the right ear towards the nose. */
export function fromBrainVisionAngles([radius, theta, phi]: readonly number[]): Position {
  const [polar, azimuth] = [theta, phi].map((degrees) => (degrees * Math.PI) / 180);
  const across = radius * Math.sin(polar);
  return [across * Math.cos(azimuth), across * Math.sin(azimuth), radius * Math.cos(polar)];
}

/** Tells metres, a unit sphere, centimetres and millimetres apart by the head's size. The origin is no place. */
export function inMillimetres(places: readonly Place[]): Place[] {
  const known = places.map((place) =>
    place?.every(Number.isFinite) && place.some(Boolean) ? place : undefined,
  );
  const radius = median(known.flatMap((place) => (place ? Math.hypot(...place) : [])));
  const factor = SCALES.find(([largest]) => radius < largest)?.[1] ?? 1;
  return known.map((place) => place && scaled(place, factor));
}

/** From midway between the ears: x to the right ear, y towards the nasion, z up. */
export function inHeadFrame(place: Position, nasion: Position, left: Position, right: Position): Position {
  const origin = minus(right, scaled(minus(right, left), 0.5));
  const x = direction(minus(right, left));
  const forward = minus(nasion, origin);
  const y = direction(minus(forward, scaled(x, dot(forward, x))));
  const z: Position = [x[1] * y[2] - x[2] * y[1], x[2] * y[0] - x[0] * y[2], x[0] * y[1] - x[1] * y[0]];
  const own = minus(place, origin);
  return [dot(own, x), dot(own, y), dot(own, z)];
}

/** How far each named electrode lies from its 10-10 place, as seen from the middle of them all. */
export function misfitsRadians(
  channels: readonly { electrode?: string | null; positionMm?: Position }[],
): number[] {
  const known = channels.filter(
    ({ electrode, positionMm }) => positionMm && electrodePosition(electrode ?? ''),
  );
  const [given, ideal] = [
    known.map(({ positionMm }) => positionMm!),
    known.map(({ electrode }) => electrodePosition(electrode!)!),
  ].map((places) => {
    const [x, y, z] = [0, 1, 2].map((axis) => mean(places.map((place) => place[axis])));
    return places.map((place) => direction(minus(place, [x, y, z])));
  });
  return given.map((place, index) => radiansBetween(place, ideal[index]));
}
