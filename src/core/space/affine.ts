export type Point = [x: number, y: number, z: number];

/** The top three rows of a 4 × 4 matrix, row after row. */
export type Affine = number[];

/** x, y, z in mm, then pitch, roll and yaw in radians. */
export type Movement = number[];

export const IDENTITY: Affine = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0];

export function point(coordinate: (axis: number) => number): Point {
  return [coordinate(0), coordinate(1), coordinate(2)];
}

export function distance(a: Point, b: Point): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

export function transform(m: Affine, [x, y, z]: Point): Point {
  return point((axis) => m[4 * axis] * x + m[4 * axis + 1] * y + m[4 * axis + 2] * z + m[4 * axis + 3]);
}

/** The matrix product: the last one acts first. */
export function compose(...affines: Affine[]): Affine {
  return affines.reduce((a, b) =>
    a.map((_, at) => {
      const column = at % 4;
      const row = at - column;
      const product = a[row] * b[column] + a[row + 1] * b[4 + column] + a[row + 2] * b[8 + column];
      return column === 3 ? product + a[row + 3] : product;
    }),
  );
}

export function scaleAndShift(scale: Point, shift: Point): Affine {
  return [scale[0], 0, 0, shift[0], 0, scale[1], 0, shift[1], 0, 0, scale[2], shift[2]];
}

export function translation(shift: Point): Affine {
  return scaleAndShift([1, 1, 1], shift);
}

function cofactor(m: Affine, row: number, column: number): number {
  const at = (down: number, across: number): number => m[4 * ((row + down) % 3) + ((column + across) % 3)];
  return at(1, 1) * at(2, 2) - at(1, 2) * at(2, 1);
}

export function determinant(m: Affine): number {
  return m[0] * cofactor(m, 0, 0) + m[1] * cofactor(m, 0, 1) + m[2] * cofactor(m, 0, 2);
}

export function invert(m: Affine): Affine {
  const size = determinant(m);
  const linear = m.map((_, at) => (at % 4 === 3 ? 0 : cofactor(m, at % 4, at >> 2) / size));
  return compose(linear, translation([-m[3], -m[7], -m[11]]));
}

/** Shift · pitch · roll · yaw about the world's origin, with SPM's signs so that motion files can be shared. */
export function rigid([x, y, z, ...angles]: Movement): Affine {
  const [cx, cy, cz] = angles.map(Math.cos);
  const [sx, sy, sz] = angles.map(Math.sin);
  return compose(
    [1, 0, 0, x, 0, cx, sx, y, 0, -sx, cx, z],
    [cy, 0, sy, 0, 0, 1, 0, 0, -sy, 0, cy, 0],
    [cz, sz, 0, 0, -sz, cz, 0, 0, 0, 0, 1, 0],
  );
}

/** The inverse of `rigid`. */
export function movementOf(m: Affine): Movement {
  return [m[3], m[7], m[11], Math.atan2(m[6], m[10]), Math.asin(m[2]), Math.atan2(m[1], m[0])];
}
