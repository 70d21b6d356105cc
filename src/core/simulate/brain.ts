/** A head for simulated MRI: nested ellipsoids with a folded cortex. Positions are mm to the right, ahead and up. */
import { type Affine, IDENTITY, compose, point, type Point, scaleAndShift } from '../space/affine.ts';
import { type Grid, type Image, positionMm, voxelCount, voxelSizesMm } from '../space/grid.ts';
import { clamp } from '../stats/descriptive.ts';
import { Random } from '../stats/random.ts';

type Contrast = Record<'scalp' | 'skull' | 'fluid' | 'grey' | 'white', number>;

const CONTRASTS: Record<'t1' | 'bold', Contrast> = {
  t1: { scalp: 1200, skull: 70, fluid: 160, grey: 520, white: 860 },
  bold: { scalp: 90, skull: 30, fluid: 1250, grey: 1000, white: 800 },
};

/** Half the brain's width, length and height. */
export const BRAIN_RADII_MM: Point = [66, 84, 56];
const FOLD_WAVELENGTH_MM = 24;

const FOLDS = Array.from({ length: 12 }, (_, index) => {
  const random = new Random(index);
  const direction = point(() => random.normal());
  const scale = (2 * Math.PI) / FOLD_WAVELENGTH_MM / Math.hypot(...direction);
  return { wave: point((axis) => scale * direction[axis]), phase: random.between(0, 2 * Math.PI) };
});

/** Roughly the distance inside an ellipsoid at the origin; negative outside. */
function depthIn(x: number, y: number, z: number, rx: number, ry: number, rz: number): number {
  return (1 - Math.sqrt((x / rx) ** 2 + (y / ry) ** 2 + (z / rz) ** 2)) * Math.min(rx, ry, rz);
}

/** Sulci run where a random wave pattern crosses zero. */
function distanceToSulcus(x: number, y: number, z: number): number {
  let pattern = 0;
  for (const { wave, phase } of FOLDS) pattern += Math.sin(wave[0] * x + wave[1] * y + wave[2] * z + phase);
  return 2.2 * Math.abs(pattern);
}

function intensityAt([x, y, z]: Point, contrast: Contrast, edgeMm: number): number {
  const narrowing = 1 - y / 800;
  const depth = depthIn(x / narrowing, y, z, BRAIN_RADII_MM[0], BRAIN_RADII_MM[1], BRAIN_RADII_MM[2]);
  if (depth < -14 - edgeMm) return 0;
  let value = 0;
  const paint = (tissue: number, insideMm: number): void => {
    value += (tissue - value) * clamp(0.5 + insideMm / edgeMm, 0, 1);
  };
  paint(contrast.scalp, depth + 11);
  paint(contrast.skull, depth + 6.5);
  paint(contrast.fluid, depth + 2);
  if (depth < -edgeMm) return value;
  const side = Math.abs(x);
  const sulcus = depth > 26 ? Infinity : distanceToSulcus(x, y, z) + Math.max(0, depth - 13) / 2;
  const fissure = side + Math.max(0, depthIn(0, y, z, 40, 42, 26));
  const belowSurface = Math.min(depth, sulcus - 0.5, fissure - 0.8);
  paint(contrast.grey, belowSurface);
  paint(contrast.white, belowSurface - 2.8);
  paint(contrast.grey, depthIn(side - 11, y + 10, z + 8, 9, 15, 9));
  paint(contrast.grey, depthIn(side - 26, y - 8, z + 6, 6, 16, 10));
  paint(contrast.fluid, depthIn(side - 7 - (y - 12) ** 2 / 160, y + 4, z - 10 + y ** 2 / 150, 5, 34, 7));
  return value;
}

export function centredGrid(shape: Point, sizesMm: Point): Grid {
  return {
    shape,
    affine: scaleAndShift(
      sizesMm,
      point((axis) => (-sizesMm[axis] * (shape[axis] - 1)) / 2),
    ),
  };
}

/** A noiseless image of the head. `toHead` takes the scanner's positions to the head's own. */
export function headImage(grid: Grid, weighting: keyof typeof CONTRASTS, toHead: Affine = IDENTITY): Image {
  const inHead = { ...grid, affine: compose(toHead, grid.affine) };
  const edgeMm = 1.3 * Math.max(...voxelSizesMm(grid));
  const values = new Float32Array(voxelCount(grid)).map((_, voxel) =>
    intensityAt(positionMm(inHead, voxel), CONTRASTS[weighting], edgeMm),
  );
  return { grid, values };
}
