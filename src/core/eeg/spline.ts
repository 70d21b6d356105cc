/** Spherical splines (Perrin, Pernier, Bertrand and Echallier 1989). */
import { inverse, Matrix } from 'ml-matrix';
import type { Position } from './electrodes.ts';

/** Perrin's m. */
const STIFFNESS = 4;
/** As MNE; the last term is 10⁻¹¹ of the first. */
const LEGENDRE_TERMS = 50;

const COEFFICIENTS = Float64Array.from(
  { length: LEGENDRE_TERMS + 1 },
  (_, n) => (2 * n + 1) / (n * (n + 1)) ** STIFFNESS / (4 * Math.PI),
);

/** Perrin's g, summed with Bonnet's recursion for the Legendre polynomials. */
function kernel(a: Position, b: Position): number {
  const cosine = a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  let total = 0;
  for (let n = 1, before = 1, legendre = cosine; n <= LEGENDRE_TERMS; n++) {
    total += COEFFICIENTS[n] * legendre;
    const next = ((2 * n + 1) * cosine * legendre - n * before) / (n + 1);
    before = legendre;
    legendre = next;
  }
  return total;
}

/**
 * For each place in `to`, the weights that give its value from the values at `from`. `smoothing` is added to
 * the diagonal: 0 passes through every value, and MNE mends bad channels with 10⁻⁵.
 */
export function splineWeights(
  from: readonly Position[],
  to: readonly Position[],
  smoothing: number,
): Float64Array[] {
  const system = new Matrix([
    ...from.map((a, row) => [...from.map((b, column) => kernel(a, b) + (row === column ? smoothing : 0)), 1]),
    [...from.map(() => 1), 0],
  ]);
  const targets = new Matrix(to.map((a) => [...from.map((b) => kernel(a, b)), 1]));
  const weights = targets.mmul(inverse(system));
  return to.map((_, row) => Float64Array.from(weights.getRow(row).slice(0, from.length)));
}
