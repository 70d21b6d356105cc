/** Simulated BOLD runs, in which patches of the brain respond to events while the head moves. */
import { compose, distance, invert, type Movement, type Point, rigid } from '../space/affine.ts';
import { type Image, indicesOf, positionMm } from '../space/grid.ts';
import { coveredSpans, reslice } from '../space/splines.ts';
import { sum } from '../stats/descriptive.ts';
import { Random } from '../stats/random.ts';
import { BRAIN_RADII_MM } from './brain.ts';
import type { Focus } from './discharges.ts';

export interface ActivePatch {
  centreMm: Point;
  /** The peak change after one event, at the centre; negative for a decrease. */
  percent: number;
  onsets: number[];
}

export interface BoldOptions {
  head: Image;
  trSeconds: number;
  /** For each slice along the third axis, from the start of its volume. */
  sliceSeconds: number[];
  /** One for each volume, as realignment would report it. */
  motion: Movement[];
  patches: ActivePatch[];
  seed: number;
}

const PATCH_SD_MM = 7;
const CORTEX_SHARE = 0.8;
/** The centre of the ring of temporal electrodes lies below and behind the middle of the brain. */
const EQUATOR_MM = -24;
const BEHIND_MM = 8;
const NOISE_SD = 14;
const NOISE_MEMORY = 0.3;
const DRIFT_SHARE = 0.01;

/** Where a focus lies in the simulated brain: in its dipole's direction, in the cortex. */
export function focusPositionMm({ dipole: { position } }: Focus): Point {
  const [x, y, z] = position.map((value) => (CORTEX_SHARE * value) / Math.hypot(...position));
  const [width, length, height] = BRAIN_RADII_MM;
  return [x * width, y * length - BEHIND_MM, z * (height - EQUATOR_MM) + EQUATOR_MM];
}

/** Glover's (1999) response, about 1 at its peak. It is not the model's own, as no patient's is. */
export function responseAfter(seconds: number): number {
  const lobe = (power: number): number =>
    (seconds / (0.9 * power)) ** power * Math.exp(power - seconds / 0.9);
  return seconds > 0 ? lobe(6) - 0.35 * lobe(12) : 0;
}

/** A slow wander of a few tenths of a millimetre and of a degree. */
export function restlessHead(volumes: number, seed: number): Movement[] {
  const random = new Random(seed);
  let movement = [0, 0, 0, 0, 0, 0];
  return Array.from({ length: volumes }, () => {
    const now = movement;
    movement = now.map((value, part) => value + random.normal() * (part < 3 ? 0.025 : 0.0004));
    return now;
  });
}

export function* simulatedBold({
  head,
  trSeconds,
  sliceSeconds,
  motion,
  patches,
  seed,
}: BoldOptions): Generator<Float32Array> {
  const { grid } = head;
  const random = new Random(seed);
  const footprints = patches.map((patch) => footprintOf(patch, head));
  // Each volume takes a different stretch of one pool, which costs far less than drawing every voxel afresh.
  const pool = new Float32Array(16 * head.values.length).map(() => NOISE_SD * random.normal());
  const noise = new Float32Array(head.values.length);
  for (const [scan, movement] of motion.entries()) {
    const still = head.values.slice();
    patches.forEach(({ onsets }, index) => {
      const levels = sliceSeconds.map((delay) =>
        sum(onsets.map((onset) => responseAfter(scan * trSeconds + delay - onset))),
      );
      for (const { voxel, slice, change } of footprints[index]) still[voxel] += change * levels[slice];
    });
    const toStill = compose(invert(grid.affine), rigid(movement), grid.affine);
    const volume = reslice(still, grid, toStill, coveredSpans(grid, [toStill]));
    const gain = 1 + (DRIFT_SHARE * scan) / motion.length;
    const start = random.below(pool.length - noise.length);
    for (let voxel = 0; voxel < volume.length; voxel++) {
      noise[voxel] = NOISE_MEMORY * noise[voxel] + pool[start + voxel];
      volume[voxel] = Math.abs(gain * volume[voxel] + noise[voxel]);
    }
    yield volume;
  }
}

function footprintOf(
  { centreMm, percent }: ActivePatch,
  { grid, values }: Image,
): { voxel: number; slice: number; change: number }[] {
  const footprint = [];
  for (let voxel = 0; voxel < values.length; voxel++) {
    const sds = distance(positionMm(grid, voxel), centreMm) / PATCH_SD_MM;
    if (sds > 3) continue;
    footprint.push({
      voxel,
      slice: indicesOf(grid, voxel)[2],
      change: (values[voxel] * percent * Math.exp(-(sds ** 2) / 2)) / 100,
    });
  }
  return footprint;
}
