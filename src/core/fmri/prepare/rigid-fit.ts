/** Least-squares rigid registration of one volume to another of the same contrast (Friston et al. 1995). */
import { inverse, Matrix } from 'ml-matrix';
import { InputError } from '../../errors.ts';
import { mean } from '../../stats/descriptive.ts';
import { Random } from '../../stats/random.ts';
import {
  type Affine,
  compose,
  IDENTITY,
  invert,
  point,
  rigid,
  transform,
  translation,
} from '../../space/affine.ts';
import { type Grid, type Image, voxelSizesMm } from '../../space/grid.ts';
import { pointSampler } from '../../space/splines.ts';

const BLUR_MM = 5;
const SAMPLING_MM = 4;
/** The share of the information (the determinant of the normal equations) that the points kept must carry. */
const QUALITY = 0.9;
const GRADIENT_STEP_MM = 0.1;
const MOST_ITERATIONS = 64;
const SETTLED_MM = 0.003;
/** Turns an angle into a movement at the surface of the brain. */
const HEAD_RADIUS_MM = 70;
const FEWEST_POINTS = 32;
/** In multiples of a volume's mean. */
const [TISSUE_LEVEL, BLANK_LEVEL] = [1.25, 0.25];
const LOST_SHARE = 0.005;
/** A point's row holds its change under each of the six movements, then its value. */
const ROW = 7;

/** The informative points of the image that others are fitted to. */
export interface RealignmentTemplate {
  /** Positions in mm, four numbers each. */
  points: Float32Array;
  rows: Float32Array;
  /** The ROW × ROW sums of products of all rows. */
  products: Float64Array;
  /** Points this near the edge of either image do not count. */
  marginMm: number;
}

/**
 * Where tissue of one volume is blank in another, the head has moved by voxels or the images were padded when they
 * were resampled. The blur then mixes the blank into the slab's edge, which pulls the fit by half a millimetre.
 */
export function edgeMarginMm(first: Float32Array, volumes: readonly Float32Array[]): number {
  const level = mean(first);
  const tissue = Int32Array.from(first.keys()).filter((voxel) => first[voxel] > TISSUE_LEVEL * level);
  const losesTissue = (volume: Float32Array): boolean => {
    let lost = 0;
    for (let i = 0; i < tissue.length; i++) if (volume[tissue[i]] < BLANK_LEVEL * level) lost++;
    return lost > LOST_SHARE * tissue.length;
  };
  return volumes.some(losesTissue) ? BLUR_MM : 0;
}

export function templateOf({ grid, values }: Image, marginMm: number): RealignmentTemplate {
  const points = jitteredLattice(grid);
  const sample = pointSampler(values, grid, BLUR_MM, { points, marginMm });
  const toVoxels = invert(grid.affine);
  const stepped = (axis: number, mm: number): Float32Array =>
    sample(compose(toVoxels, translation(point((other) => (other === axis ? mm : 0))))).slice();
  const [gx, gy, gz] = [0, 1, 2].map((axis) => {
    const behind = stepped(axis, -GRADIENT_STEP_MM);
    return stepped(axis, GRADIENT_STEP_MM).map((ahead, i) => (ahead - behind[i]) / (2 * GRADIENT_STEP_MM));
  });
  const level = sample(toVoxels);
  const rows = new Float32Array(ROW * level.length);
  for (let i = 0; i < level.length; i++) {
    if (Number.isNaN(gx[i] + gy[i] + gz[i])) continue;
    const [x, y, z] = [points[4 * i], points[4 * i + 1], points[4 * i + 2]];
    const turns = [gy[i] * z - gz[i] * y, gx[i] * z - gz[i] * x, gx[i] * y - gy[i] * x];
    rows.set([gx[i], gy[i], gz[i], turns[0], turns[1], turns[2], level[i]], ROW * i);
  }
  const kept = informativePoints(rows);
  const keptRows = pickRows(rows, ROW, kept);
  return { points: pickRows(points, 4, kept), rows: keptRows, products: productsOf(keptRows), marginMm };
}

/** Points off the voxel centres, so that interpolation blurs a still volume as much as a moved one. */
function jitteredLattice(grid: Grid): Float32Array {
  const random = new Random(0);
  const [xs, ys, zs] = voxelSizesMm(grid).map((sizeMm, axis) => {
    const step = SAMPLING_MM / sizeMm;
    return Array.from(
      { length: Math.max(0, Math.floor((grid.shape[axis] - 1.5) / step) + 1) },
      (_, i) => i * step,
    );
  });
  const points = new Float32Array(4 * xs.length * ys.length * zs.length);
  const jitter = (index: number): number => index + random.next() / 2;
  let at = 0;
  for (const z of zs) {
    for (const y of ys) {
      for (const x of xs) points.set(transform(grid.affine, [jitter(x), jitter(y), jitter(z)]), 4 * at++);
    }
  }
  return points;
}

function pickRows(values: Float32Array, width: number, kept: number[]): Float32Array {
  return new Float32Array(width * kept.length).map(
    (_, at) => values[width * kept[Math.floor(at / width)] + (at % width)],
  );
}

function addProducts(products: Float64Array, rows: Float32Array, at: number, sign: number): void {
  for (let a = 0; a < ROW; a++) {
    const value = sign * rows[at + a];
    for (let b = 0; b < ROW; b++) products[ROW * a + b] += value * rows[at + b];
  }
}

function productsOf(rows: Float32Array): Float64Array {
  const products = new Float64Array(ROW * ROW);
  for (let at = 0; at < rows.length; at += ROW) addProducts(products, rows, at, 1);
  return products;
}

/** The inverse of the first `size` rows and columns. A slight ridge lets a featureless image pass, unmoved. */
function inverseOf(products: Float64Array, size: number): number[] {
  const matrix = Matrix.from1DArray(ROW, ROW, products).subMatrix(0, size - 1, 0, size - 1);
  return inverse(matrix.add(Matrix.eye(size, size, 1e-12 * matrix.trace() + 1e-20))).to1DArray();
}

/** Leaving a point out lowers the log determinant by about its leverage, so those with least leverage go. */
function informativePoints(rows: Float32Array): number[] {
  const precision = inverseOf(productsOf(rows), ROW);
  const leverages = new Float32Array(rows.length / ROW).map((_, i) => {
    let leverage = 0;
    for (let a = 0; a < ROW; a++) {
      for (let b = 0; b < ROW; b++)
        leverage += rows[ROW * i + a] * precision[ROW * a + b] * rows[ROW * i + b];
    }
    return leverage;
  });
  let lost = 0;
  const least = leverages.toSorted().find((leverage) => (lost += leverage) > -Math.log(QUALITY)) ?? Infinity;
  return [...leverages.keys()].filter((i) => leverages[i] >= least);
}

/** The movement in the world that carries the head in `image` onto the template, by Gauss–Newton from `start`. */
export function fitRigid(
  template: RealignmentTemplate,
  image: Image,
  name: string,
  start = IDENTITY,
): Affine {
  const sample = pointSampler(image.values, image.grid, BLUR_MM, template);
  let pose = start;
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const step = gaussNewtonStep(template, sample(invert(compose(pose, image.grid.affine))));
    if (!step) {
      throw new InputError(
        `${name} cannot be realigned: it is blank, or has too little in common with the first volume.`,
      );
    }
    pose = compose(invert(rigid(step)), pose);
    if (Math.hypot(...step.map((value, i) => (i < 3 ? value : value * HEAD_RADIUS_MM))) < SETTLED_MM) break;
  }
  return pose;
}

function gaussNewtonStep(
  { rows, products: whole }: RealignmentTemplate,
  sampled: Float32Array,
): number[] | null {
  const products = whole.slice();
  let [x, y, z, pitch, roll, yaw] = [0, 0, 0, 0, 0, 0];
  let [templateTotal, total, inside] = [0, 0, 0];
  for (let i = 0, at = 0; i < sampled.length; i++, at += ROW) {
    const value = sampled[i];
    if (Number.isNaN(value)) {
      addProducts(products, rows, at, -1);
      continue;
    }
    x += rows[at] * value;
    y += rows[at + 1] * value;
    z += rows[at + 2] * value;
    pitch += rows[at + 3] * value;
    roll += rows[at + 4] * value;
    yaw += rows[at + 5] * value;
    templateTotal += rows[at + 6];
    total += value;
    inside++;
  }
  const gain = templateTotal / total;
  if (inside < FEWEST_POINTS || !Number.isFinite(gain)) return null;
  const mismatch = [x, y, z, pitch, roll, yaw].map((moment, a) => products[ROW * a + 6] - gain * moment);
  const precision = inverseOf(products, 6);
  return mismatch.map((_, a) => mismatch.reduce((step, value, b) => step + precision[6 * a + b] * value, 0));
}
