import { dot } from '../stats/descriptive.ts';

const INVERSE_ITERATIONS = 3;

/**
 * The first `count` Slepian tapers (DPSS), of unit energy and each starting with a positive lobe, as SciPy's
 * `dpss`. They are the leading eigenvectors of a tridiagonal matrix (Slepian 1978).
 */
export function slepianTapers(length: number, timeBandwidth: number, count: number): Float32Array[] {
  const cosine = Math.cos((2 * Math.PI * timeBandwidth) / length);
  const diagonal = Float64Array.from({ length }, (_, i) => ((length - 1 - 2 * i) / 2) ** 2 * cosine);
  const beside = Float64Array.from({ length }, (_, i) => (i * (length - i)) / 2);

  /** The pivots of the matrix less `shift`. As many are positive as there are eigenvalues above `shift`. */
  const pivotsAt = (shift: number): Float64Array => {
    const pivots = new Float64Array(length);
    for (let i = 0; i < length; i++) {
      pivots[i] = diagonal[i] - shift - (i > 0 ? beside[i] ** 2 / pivots[i - 1] : 0) || Number.EPSILON;
    }
    return pivots;
  };

  return Array.from({ length: count }, (_, order) => {
    let [low, high] = [-(length ** 2), length ** 2];
    while (high - low > 1e-12 * length ** 2) {
      const middle = (low + high) / 2;
      if (pivotsAt(middle).reduce((above, pivot) => above + Number(pivot > 0), 0) > order) low = middle;
      else high = middle;
    }
    return eigenvector(pivotsAt(high), beside, order);
  });
}

/** Inverse iteration, from a sine with the same number of zero crossings. */
function eigenvector(pivots: Float64Array, beside: Float64Array, order: number): Float32Array {
  const { length } = pivots;
  const sine = pivots.map((_, i) => Math.sin((Math.PI * (order + 1) * (i + 1)) / (length + 1)));
  let vector = sine.slice();
  for (let round = 0; round < INVERSE_ITERATIONS; round++) {
    for (let i = 1; i < length; i++) vector[i] -= (beside[i] / pivots[i - 1]) * vector[i - 1];
    vector[length - 1] /= pivots[length - 1];
    for (let i = length - 2; i >= 0; i--) vector[i] = (vector[i] - beside[i + 1] * vector[i + 1]) / pivots[i];
    const scale = Math.sign(dot(vector, sine)) / Math.sqrt(dot(vector, vector));
    vector = vector.map((value) => value * scale);
  }
  return Float32Array.from(vector);
}
