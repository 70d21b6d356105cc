/** Scalp potentials of a current dipole in three concentric spheres: brain, skull and scalp. */
import { canonicalElectrode, electrodePosition, type Position } from './electrodes.ts';
import type { Channel } from './recording.ts';
import { InputError } from '../errors.ts';
import { dot } from '../stats/descriptive.ts';

/** `position` is in head radii, on the axes of the electrodes; the brain ends at 0.87. */
export interface Dipole {
  position: Position;
  moment: Position;
}

/** The usual radii of the inner and outer skull surfaces, as shares of the head's. */
export const BRAIN_RADIUS = 0.87;
const SKULL_RADIUS = 0.92;
/** Skull against brain and scalp; published values run from 1/15 to 1/80. */
const SKULL_CONDUCTIVITY = 1 / 40;
/** Enough for four digits with a dipole just under the skull. */
const TERMS = 80;

/** How the shells scale each Legendre term of the potential on a uniform sphere; index 0 is degree 1. */
const TERM_WEIGHTS = Array.from({ length: TERMS }, (_, index) => {
  const n = index + 1;
  const ratio = SKULL_CONDUCTIVITY;
  const power = 2 * n + 1;
  const shells =
    ((n + 1) * ratio + n) * ((n * ratio) / (n + 1) + 1) +
    (1 - ratio) * ((n + 1) * ratio + n) * (BRAIN_RADIUS ** power - SKULL_RADIUS ** power) -
    n * (1 - ratio) ** 2 * (BRAIN_RADIUS / SKULL_RADIUS) ** power;
  return (ratio * power ** 3) / (n * (n + 1) * shells);
});

/**
 * The potential at a place on the unit sphere from a unit dipole along each axis, for a scalp conductivity of 1 ÷ 4π.
 */
export function leadField(position: Position, place: Position): Position {
  const radius = Math.hypot(...position);
  const outward = radius > 0 ? position.map((value) => value / radius) : place;
  const cosine = outward[0] * place[0] + outward[1] * place[1] + outward[2] * place[2];
  let previous = 1;
  let legendre = cosine;
  let slope = 1;
  let radial = 0;
  let tangential = 0;
  for (let n = 1, reach = 1; n <= TERMS; n++, reach *= radius) {
    const weight = TERM_WEIGHTS[n - 1] * reach;
    radial += weight * n * legendre;
    tangential += weight * slope;
    slope = (n + 1) * legendre + cosine * slope;
    const next = ((2 * n + 1) * cosine * legendre - n * previous) * (1 / (n + 1));
    previous = legendre;
    legendre = next;
  }
  const along = radial - tangential * cosine;
  return [
    along * outward[0] + tangential * place[0],
    along * outward[1] + tangential * place[1],
    along * outward[2] + tangential * place[2],
  ];
}

export function dipolePotential({ position, moment }: Dipole, place: Position): number {
  return dot(moment, leadField(position, place));
}

/** A dipole `radius` from the centre towards an electrode. It points at it, plus any `tilt`. */
export function dipoleUnder(electrode: string, radius = 0.7, tilt: Position = [0, 0, 0]): Dipole {
  const place = electrodePosition(electrode);
  if (!place) throw new InputError(`${electrode} is not an electrode of the 10-5 system.`);
  const [x, y, z] = place;
  return {
    position: [x * radius, y * radius, z * radius],
    moment: [x + tilt[0], y + tilt[1], z + tilt[2]],
  };
}

/** What each channel sees of a potential over the scalp. Channels that name no electrode see nothing. */
export function channelField(channels: readonly Channel[], potential: (place: Position) => number): number[] {
  const at = (name: string | null): number => {
    const place = electrodePosition(canonicalElectrode(name ?? '') ?? '');
    return place ? potential(place) : 0;
  };
  return channels.map((channel) => (channel.electrode ? at(channel.electrode) - at(channel.reference) : 0));
}

/** A dipole's field over the channels, scaled so that the largest is `peakUv` in size. */
export function dipoleField(channels: readonly Channel[], dipole: Dipole, peakUv = 1): number[] {
  const field = channelField(channels, (place) => dipolePotential(dipole, place));
  const largest = Math.max(...field.map(Math.abs)) || 1;
  return field.map((value) => (value * peakUv) / largest);
}
