/** Placing one image on another, across contrasts by normalised mutual information (Studholme, Hill and Hawkes 1999). */
import { quantile } from '../stats/descriptive.ts';
import { Random } from '../stats/random.ts';
import {
  type Affine,
  compose,
  IDENTITY,
  invert,
  point,
  type Point,
  rigid,
  transform,
  translation,
} from './affine.ts';
import { evenlySpaced, type Image, indicesOf, interpolate, voxelSizesMm } from './grid.ts';

/** Higher is better. A placement takes positions in the fixed image to the same tissue in the moving one. */
type PlacementScore = (placement: Affine) => number;

export interface Placement {
  placement: Affine;
  score: number;
}

/** Steps are mm at the surface of the brain. */
export interface ClimbSteps {
  firstStepMm: number;
  lastStepMm: number;
  freedoms?: number;
  mostSweeps?: number;
}

export const FREEDOMS = { rigid: 6, stretched: 9, affine: 12 };

const BINS = 48;
const HEAD_RADIUS_MM = 60;
const MOST_SWEEPS = 12;
/** An overlap smaller than this share of the samples can score well by chance. */
const LEAST_OVERLAP = 0.15;
/** Their places in an affine. */
const STRETCHES_AND_SHEARS = [0, 5, 10, 1, 2, 6];

/** The value that all but the brightest few voxels stay below. */
function brightLevel(values: Float32Array, share: number): number {
  return (
    quantile(
      evenlySpaced(values.length, 100_003).map((voxel) => values[voxel] || 0),
      share,
    ) || 1
  );
}

/** As a picture of 256 greys, in which `share` of the voxels stay below white. */
export function inGreys(values: Float32Array, share: number): Uint8Array {
  const scale = 255 / brightLevel(values, share);
  return new Uint8Array(new Uint8ClampedArray(values.map((value) => scale * value)).buffer);
}

/** Intensities as fractional bins, just short of the last so that each has a bin on either side. */
export function inBins({ grid, values }: Image): Image {
  const scale = (BINS - 1) / brightLevel(values, 0.999);
  return { grid, values: values.map((value) => Math.max(0, Math.min(BINS - 1.001, scale * value))) };
}

export function centreOfMass({ grid, values }: Image): Point {
  const moments = [0, 0, 0];
  let mass = 0;
  for (const voxel of evenlySpaced(values.length, 100_003)) {
    indicesOf(grid, voxel).forEach((index, axis) => (moments[axis] += index * values[voxel]));
    mass += values[voxel];
  }
  return transform(
    grid.affine,
    point((axis) => moments[axis] / mass || 0),
  );
}

/** x, y, z in voxels and the value, for points at random within the cells of a lattice, which spares the score ripples. */
function samplesOf(image: Image, samplingMm: number): Float32Array {
  const random = new Random(0);
  const [dx, dy, dz] = voxelSizesMm(image.grid).map((sizeMm) => samplingMm / sizeMm);
  const [nx, ny, nz] = image.grid.shape;
  const samples: number[] = [];
  for (let k = 0; k < nz; k += dz) {
    for (let j = 0; j < ny; j += dy) {
      for (let i = 0; i < nx; i += dx) {
        const [x, y, z] = [i + dx * random.next(), j + dy * random.next(), k + dz * random.next()];
        const value = interpolate(image, x, y, z);
        if (!Number.isNaN(value)) samples.push(x, y, z, value);
      }
    }
  }
  return Float32Array.from(samples);
}

/** Of two images from `inBins`. Voxels that hold NaN do not count. */
function mutualInformation(fixed: Image, moving: Image, samplingMm: number): PlacementScore {
  const samples = samplesOf(fixed, samplingMm);
  const toVoxels = invert(moving.grid.affine);
  return (placement) => {
    const m = Float64Array.from(compose(toVoxels, placement, fixed.grid.affine));
    const joint = new Float64Array(BINS * BINS);
    let inside = 0;
    for (let at = 0; at < samples.length; at += 4) {
      const x = samples[at];
      const y = samples[at + 1];
      const z = samples[at + 2];
      const value = interpolate(
        moving,
        m[0] * x + m[1] * y + m[2] * z + m[3],
        m[4] * x + m[5] * y + m[6] * z + m[7],
        m[8] * x + m[9] * y + m[10] * z + m[11],
      );
      if (Number.isNaN(value)) continue;
      const bin = BINS * (samples[at + 3] | 0) + (value | 0);
      joint[bin] += 1 - (value - (value | 0));
      joint[bin + 1] += value - (value | 0);
      inside++;
    }
    return 4 * inside <= LEAST_OVERLAP * samples.length ? 0 : normalisedInformation(joint, inside);
  };
}

function normalisedInformation(joint: Float64Array, total: number): number {
  const rows = new Float64Array(BINS);
  const columns = new Float64Array(BINS);
  joint.forEach((count, bin) => {
    rows[Math.floor(bin / BINS)] += count;
    columns[bin % BINS] += count;
  });
  const entropy = (counts: Float64Array): number =>
    counts.reduce((sum, count) => (count > 0 ? sum - count * Math.log(count / total) : sum), 0);
  return (entropy(rows) + entropy(columns)) / entropy(joint) || 0;
}

/** One way to move, by what it does at the surface of the brain: three shifts, turns, stretches and shears. */
function movement(part: number, mm: number): Affine {
  const share = mm / HEAD_RADIUS_MM;
  if (part < FREEDOMS.rigid) return rigid([0, 0, 0, 0, 0, 0].with(part, part < 3 ? mm : share));
  const at = STRETCHES_AND_SHEARS[part - FREEDOMS.rigid];
  return IDENTITY.with(at, IDENTITY[at] + share);
}

/**
 * Tries a step either way along each movement, and takes the better one or, when the best lies between them,
 * the top of their parabola. Steps halve once a sweep no longer moves far.
 */
export function climb(
  score: PlacementScore,
  start: Affine,
  centre: Point,
  { firstStepMm, lastStepMm, freedoms = FREEDOMS.rigid, mostSweeps = MOST_SWEEPS }: ClimbSteps,
): Placement {
  let best = { placement: start, score: score(start) };
  const moved = (part: number, mm: number): Placement => {
    const placement = compose(
      best.placement,
      translation(centre),
      movement(part, mm),
      invert(translation(centre)),
    );
    return { placement, score: score(placement) };
  };
  for (let stepMm = firstStepMm, sweep = 0; stepMm >= lastStepMm && sweep < mostSweeps; sweep++) {
    let settled = true;
    for (let part = 0; part < freedoms; part++) {
      const [behind, ahead] = [moved(part, -stepMm), moved(part, stepMm)];
      let next = ahead.score > behind.score ? ahead : behind;
      if (next.score > best.score) settled = false;
      else
        next = moved(
          part,
          (stepMm * (ahead.score - behind.score)) / (2 * (2 * best.score - ahead.score - behind.score)) || 0,
        );
      if (next.score > best.score) best = next;
    }
    if (settled) stepMm /= 2;
  }
  return best;
}

/**
 * The placement of two images from `inBins` with most mutual information, from coarse samples to fine. The first
 * level also chooses among the starts.
 */
export function register(
  [fixed, moving]: readonly Image[],
  starts: readonly Affine[],
  centre: Point,
  levels: readonly (ClimbSteps & { samplingMm: number })[],
  progress: (share: number) => void,
): Affine {
  let placements = starts;
  levels.forEach(({ samplingMm, ...steps }, level) => {
    const similarity = mutualInformation(fixed, moving, samplingMm);
    const score: PlacementScore = (placement) => {
      progress(level / levels.length);
      return similarity(placement);
    };
    const found = placements.map((start) => climb(score, start, centre, steps));
    placements = [found.reduce((best, each) => (each.score > best.score ? each : best)).placement];
  });
  return placements[0];
}
