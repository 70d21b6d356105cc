/** The patient's scalp in a T1. Positions are the T1's own mm, whatever the order and direction of its axes. */
import { InputError } from '../errors.ts';
import { distance, invert, point, type Point, transform } from '../space/affine.ts';
import { evenlySpaced, type Image, interpolate, positionMm, voxelCount } from '../space/grid.ts';
import { inGreys } from '../space/registration.ts';
import { resample, uprightGrid } from '../space/resample.ts';
import { median, quantile } from '../stats/descriptive.ts';
import { centroidOf, directionFrom, stepFrom } from './head-frame.ts';

/** The distance to the skin in every direction from a point in the middle of the head. */
export interface Scalp {
  centreMm: Point;
  /** For each of `DIRECTIONS`; 0 where the image shows no skin. */
  radiiMm: number[];
}

/** Evenly spread, about 7 mm apart on the skin. */
const DIRECTIONS = Array.from({ length: 2000 }, (_, index): Point => {
  const z = 1 - (2 * index + 1) / 2000;
  const turn = index * Math.PI * (3 - Math.sqrt(5));
  return [Math.sqrt(1 - z * z) * Math.cos(turn), Math.sqrt(1 - z * z) * Math.sin(turn), z];
});
/** Some ten of them lie within this of any direction. */
const NEIGHBOURHOOD = 0.15;
/** Skin is over this share of the bright tissue, even where fat is suppressed, and this many times the air's noise. */
const SKIN = { shareOfBright: 0.06, timesAir: 4 };
const QUANTILES = { bright: 0.97, air: 0.2 };
const SEARCH_VOXEL_MM = 4;
/** A slice with less head than this shows a marker or a cable. */
const LEAST_CROWN_MM2 = 1000;
const CROWN_MM = 80;
/** Around the middle of the head, with room for the largest. */
const BOX_MM = { low: [-98, -120, -95], high: [98, 124, 92] };
const PICTURE_VOXEL_MM = 1.5;
const RAY_MM = { longest: 130, shortest: 35, solid: 4 };
/** The skull is a dark band within this depth of the skin, at most this bright against the scalp and the brain. */
const SKULL = { fromMm: 4, toMm: 20, brightness: 0.55 };

/** Some 8 cm under the top of the head. */
function middleOf(t1: Image, skinLevel: number): Point {
  const corners = Array.from({ length: 8 }, (_, corner) =>
    transform(
      t1.grid.affine,
      point((axis) => ((corner >> axis) & 1) * (t1.grid.shape[axis] - 1)),
    ),
  );
  const [low, high] = [Math.min, Math.max].map((pick) =>
    point((axis) => pick(...corners.map((mm) => mm[axis]))),
  );
  const grid = uprightGrid({ low, high }, 0, Math.max(SEARCH_VOXEL_MM, distance(low, high) / 150));
  const values = resample(t1, grid, interpolate);
  const head: Point[] = [];
  for (let voxel = 0; voxel < voxelCount(grid); voxel++)
    if (values[voxel] > skinLevel) head.push(positionMm(grid, voxel));
  const slices = [...Map.groupBy(head, ([, , z]) => z)];
  const [top = NaN] =
    slices.findLast(([, slice]) => slice.length * SEARCH_VOXEL_MM ** 2 >= LEAST_CROWN_MM2) ?? [];
  const [x, y] = centroidOf(head.filter(([, , z]) => z > top - CROWN_MM));
  return [x, y, top - CROWN_MM];
}

/** The head as an upright picture, and its scalp. */
export function findScalp(t1: Image, name: string): { picture: Image<Uint8Array>; scalp: Scalp } {
  const noHead = (why: string): InputError => new InputError(`No scalp was found in ${name}: ${why}.`);
  const sample = evenlySpaced(t1.values.length, 100_003).map((voxel) => t1.values[voxel] || 0);
  const skinLevel = Math.max(
    SKIN.shareOfBright * quantile(sample, QUANTILES.bright),
    SKIN.timesAir * quantile(sample, QUANTILES.air),
  );
  const centreMm = middleOf(t1, skinLevel);
  if (!centreMm.every(Number.isFinite)) throw noHead('it shows no head with dark air around it');

  const toVoxels = invert(t1.grid.affine);
  const rays = DIRECTIONS.map((direction) =>
    Array.from({ length: RAY_MM.longest + 1 }, (_, mm) =>
      interpolate(t1, ...transform(toVoxels, stepFrom(centreMm, direction, mm))),
    ),
  );
  const radiiMm = rays.map((ray) => {
    const skin = ray.findLastIndex(
      (value, mm) =>
        value > skinLevel && ray.slice(mm - RAY_MM.solid, mm).every((inner) => inner > skinLevel),
    );
    // Tissue that runs on to the end of the ray, or of the image, has no skin here.
    return skin > RAY_MM.shortest && ray[skin + 1] <= skinLevel ? skin + 0.5 : 0;
  });
  const upper = [...DIRECTIONS.keys()].filter((ray) => DIRECTIONS[ray][2] > 0.1);
  const seen = upper.filter((ray) => radiiMm[ray] > 0);
  if (seen.length < 0.6 * upper.length) throw noHead('it must show the whole head, with dark air around it');
  const darkness = seen.map((ray) => {
    const under = (fromMm: number, toMm: number): number[] =>
      rays[ray].slice(radiiMm[ray] - toMm, radiiMm[ray] - fromMm);
    const band = under(SKULL.fromMm, SKULL.toMm);
    const depthMm = SKULL.toMm - band.indexOf(Math.min(...band));
    return (
      Math.min(...band) /
      Math.min(Math.max(...under(0, depthMm)), Math.max(...under(depthMm, RAY_MM.shortest)))
    );
  });
  if (!(quantile(darkness, 0.6) < SKULL.brightness))
    throw noHead('the skull and scalp seem to have been removed from it');

  const [low, high] = [BOX_MM.low, BOX_MM.high].map((corner) =>
    point((axis) => centreMm[axis] + corner[axis]),
  );
  const grid = uprightGrid({ low, high }, 0, PICTURE_VOXEL_MM);
  const values = inGreys(resample(t1, grid, interpolate), 0.995);
  return { picture: { grid, values }, scalp: { centreMm, radiiMm } };
}

/** The skin in the direction of a point, unless the image shows none there or only further off than `withinMm`. */
export function ontoScalp({ centreMm, radiiMm }: Scalp, mm: Point, withinMm: number): Point {
  const direction = directionFrom(centreMm, mm);
  const near = radiiMm.filter(
    (radius, ray) => radius > 0 && distance(DIRECTIONS[ray], direction) < NEIGHBOURHOOD,
  );
  const onSkin = stepFrom(centreMm, direction, median(near));
  return distance(onSkin, mm) <= withinMm ? onSkin : mm;
}
