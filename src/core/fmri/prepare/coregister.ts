/** Rigid registration across contrasts by normalised mutual information (Studholme, Hill and Hawkes 1999). */
import type { JobContext } from '../../analysis.ts';
import { quantile } from '../../stats/descriptive.ts';
import { Random } from '../../stats/random.ts';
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
} from '../../space/affine.ts';
import { evenlySpaced, type Image, indicesOf, interpolate, voxelSizesMm } from '../../space/grid.ts';

const BINS = 48;
/** The first level only tells apart the starting points. Steps are mm, for turns at the surface of the brain. */
const LEVELS = [
  { samplingMm: 8, firstStepMm: 8, lastStepMm: 1 },
  { samplingMm: 4, firstStepMm: 2, lastStepMm: 0.5 },
  { samplingMm: 2, firstStepMm: 0.5, lastStepMm: 0.5 },
];
const HEAD_RADIUS_MM = 60;
const MOST_SWEEPS = 12;
/** An overlap smaller than this share of the samples can score well by chance. */
const LEAST_OVERLAP = 0.15;

type Score = (toAnatomy: Affine) => number;

/** The rigid map from positions in the functional image to the same tissue in the anatomical one, in mm. */
export function coregister(functional: Image, anatomy: Image, context: JobContext): Affine {
  const [fixed, moving] = [functional, anatomy].map(inBins);
  const [centre, anatomyCentre] = [fixed, moving].map(centreOfMass);
  let candidates = [IDENTITY, translation(point((axis) => anatomyCentre[axis] - centre[axis]))];
  LEVELS.forEach(({ samplingMm, firstStepMm, lastStepMm }, level) => {
    const similarity = mutualInformation(fixed, moving, samplingMm);
    const score: Score = (toAnatomy) => {
      context.progress(level / LEVELS.length, 'Coregistering the T1');
      return similarity(toAnatomy);
    };
    const found = candidates.map((start) => climb(score, start, centre, firstStepMm, lastStepMm));
    candidates = [found.reduce((best, each) => (each.score > best.score ? each : best)).toAnatomy];
  });
  return candidates[0];
}

/** The value that all but the brightest few voxels stay below. */
export function brightLevel(values: Float32Array, share: number): number {
  return (
    quantile(
      evenlySpaced(values.length, 100_003).map((voxel) => values[voxel]),
      share,
    ) || 1
  );
}

/** Intensities as fractional bins, just short of the last so that each has a bin on either side. */
function inBins({ grid, values }: Image): Image {
  const scale = (BINS - 1) / brightLevel(values, 0.999);
  return { grid, values: values.map((value) => Math.max(0, Math.min(BINS - 1.001, scale * value))) };
}

function centreOfMass({ grid, values }: Image): Point {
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

function mutualInformation(fixed: Image, moving: Image, samplingMm: number): Score {
  const samples = samplesOf(fixed, samplingMm);
  const toVoxels = invert(moving.grid.affine);
  return (toAnatomy) => {
    const m = Float64Array.from(compose(toVoxels, toAnatomy, fixed.grid.affine));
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

/**
 * Tries a step either way along each of the six movements, and takes the better one or, when the best lies
 * between them, the top of their parabola. Steps halve once a sweep no longer moves far.
 */
function climb(
  score: Score,
  start: Affine,
  centre: Point,
  firstStepMm: number,
  lastStepMm: number,
): { toAnatomy: Affine; score: number } {
  let best = { toAnatomy: start, score: score(start) };
  const moved = (part: number, mm: number): typeof best => {
    const movement = [0, 0, 0, 0, 0, 0].with(part, part < 3 ? mm : mm / HEAD_RADIUS_MM);
    const toAnatomy = compose(
      best.toAnatomy,
      translation(centre),
      rigid(movement),
      invert(translation(centre)),
    );
    return { toAnatomy, score: score(toAnatomy) };
  };
  for (let stepMm = firstStepMm, sweep = 0; stepMm >= lastStepMm && sweep < MOST_SWEEPS; sweep++) {
    let settled = true;
    for (let part = 0; part < 6; part++) {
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
