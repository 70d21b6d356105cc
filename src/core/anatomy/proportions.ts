/** Puts a brain into standard space without a template, by fitting a few ovoids of average proportions to its outline. */
import {
  type Affine,
  compose,
  invert,
  point,
  type Point,
  scaleAndShift,
  translation,
} from '../space/affine.ts';
import {
  boundsMm,
  type Image,
  interpolate,
  positionMm,
  voxelCount,
  voxelsAbove,
  voxelSizesMm,
} from '../space/grid.ts';
import { climb, FREEDOMS } from '../space/registration.ts';
import { uprightGrid } from '../space/resample.ts';
import { smoother } from '../space/smooth.ts';
import { clamp, variance } from '../stats/descriptive.ts';

/** The box around an average adult brain. */
const STANDARD_BOX: { low: Point; high: Point } = { low: [-72, -107, -62], high: [72, 73, 82] };
export const STANDARD_CENTRE = point((axis) => (STANDARD_BOX.low[axis] + STANDARD_BOX.high[axis]) / 2);

/** Each stands on both sides. `belowMm` is the radius downwards, and `slope` how much it rises for each mm ahead. */
const OVOIDS = [
  { name: 'cerebrum', centre: [11, -20, 8], radii: [60, 86, 71], belowMm: 42, slope: 0 },
  { name: 'frontal lobe', centre: [14, 28, 6], radii: [42, 43, 52], belowMm: 34, slope: 0 },
  { name: 'temporal lobe', centre: [42, -24, -14], radii: [28, 50, 28], belowMm: 30, slope: -0.35 },
  { name: 'cerebellum', centre: [18, -61, -32], radii: [40, 33, 34], belowMm: 32, slope: 0 },
  { name: 'brainstem', centre: [0, -29, -28], radii: [17, 17, 36], belowMm: 36, slope: 0 },
];
const EDGE_MM = 8;
const SHAPE_VOXEL_MM = 4;
const SHAPE_MARGIN_MM = 12;
const SAMPLING_MM = 6;
/** BOLD images lose signal over the sinuses and ears, so brain that is missing low down counts for this much only. */
const DROPOUT_WEIGHT = 0.4;
/** Keep a slab, whose outline says little of its height and tilt, near average proportions and near level. */
const STRETCH_PENALTY = 0.6;
const TILT_PENALTY = 0.02;

/** From 0 outside the average brain to 1 inside it. */
export function averageBrainAt([x, y, z]: Point): number {
  const depthsMm = OVOIDS.map(({ centre, radii, belowMm, slope }) => {
    const up = z - centre[2] - slope * (y - centre[1]);
    const scaled = [
      (Math.abs(x) - centre[0]) / radii[0],
      (y - centre[1]) / radii[1],
      up / (up < 0 ? belowMm : radii[2]),
    ];
    return (1 - Math.hypot(...scaled)) * Math.min(...radii);
  });
  return clamp(0.5 + Math.max(...depthsMm) / EDGE_MM, 0, 1);
}

/** x, y and z in mm and the share of tissue there, over a lattice of the imaged voxels. */
function outlineSamples(
  { grid, values }: Image<Uint8Array>,
  isImaged: (voxel: number) => boolean,
): Float32Array {
  const blurred = Float32Array.from(values);
  smoother(grid, SAMPLING_MM)(blurred);
  const [dx, dy, dz] = voxelSizesMm(grid).map((sizeMm) => Math.max(1, Math.round(SAMPLING_MM / sizeMm)));
  const [nx, ny, nz] = grid.shape;
  const samples: number[] = [];
  for (let z = 0; z < nz; z += dz) {
    for (let y = 0; y < ny; y += dy) {
      for (let x = 0; x < nx; x += dx) {
        const voxel = x + nx * (y + ny * z);
        if (isImaged(voxel)) samples.push(...positionMm(grid, voxel), blurred[voxel]);
      }
    }
  }
  return Float32Array.from(samples);
}

/** From positions in the image to standard space. The head must lie within some 25° of the scanner's axes. */
export function standardByProportions(
  tissue: Image<Uint8Array>,
  isImaged: (voxel: number) => boolean,
): Affine {
  const grid = uprightGrid(STANDARD_BOX, SHAPE_MARGIN_MM, SHAPE_VOXEL_MM);
  const values = new Float32Array(voxelCount(grid)).map((_, voxel) =>
    averageBrainAt(positionMm(grid, voxel)),
  );
  const shape = { grid, values };
  const samples = outlineSamples(tissue, isImaged);
  const inBrain = samples.filter((share, at) => at % 4 === 3 && share > 0.5).length || 1;
  const levelZ = -grid.affine[11] / SHAPE_VOXEL_MM;
  const score = (fromStandard: Affine): number => {
    const m = Float64Array.from(invert(compose(fromStandard, grid.affine)));
    let misfit = 0;
    for (let at = 0; at < samples.length; at += 4) {
      const x = samples[at];
      const y = samples[at + 1];
      const z = samples[at + 2];
      const k = m[8] * x + m[9] * y + m[10] * z + m[11];
      const expected = interpolate(
        shape,
        m[0] * x + m[1] * y + m[2] * z + m[3],
        m[4] * x + m[5] * y + m[6] * z + m[7],
        k,
      );
      const excess = samples[at + 3] - (expected || 0);
      misfit += excess * excess * (excess < 0 && k < levelZ ? DROPOUT_WEIGHT : 1);
    }
    const stretches = voxelSizesMm({ ...grid, affine: fromStandard }).map(Math.log);
    const tilt = fromStandard[9] ** 2 + fromStandard[8] ** 2 + fromStandard[4] ** 2;
    return -misfit / inBrain - STRETCH_PENALTY * variance(stretches) - TILT_PENALTY * tilt;
  };
  const search = { firstStepMm: 6, lastStepMm: 0.7, freedoms: FREEDOMS.stretched, mostSweeps: 20 };
  return invert(climb(score, boxStart(tissue), STANDARD_CENTRE, search).placement);
}

/** Matches the length and the vertex, which a slab is likelier to hold than the base. */
function boxStart({ grid, values }: Image<Uint8Array>): Affine {
  const { low, high } = boundsMm(grid, voxelsAbove(values, 0));
  const scale = Math.max(0.1, (high[1] - low[1]) / (STANDARD_BOX.high[1] - STANDARD_BOX.low[1]));
  return compose(
    scaleAndShift([scale, scale, scale], [(low[0] + high[0]) / 2, (low[1] + high[1]) / 2, high[2]]),
    translation([0, -STANDARD_CENTRE[1], -STANDARD_BOX.high[2]]),
  );
}
